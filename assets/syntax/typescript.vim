" Colours for TypeScript.
if exists('b:current_syntax')
  finish
endif
runtime! syntax/javascript.vim
call vigrid#syntax#definitions('function', 'enum interface namespace')
syntax match Keyword /\<type\ze\s\+\h/
syntax keyword Statement implements infer is keyof satisfies
syntax keyword StorageClass abstract declare override private protected public readonly
syntax keyword Type any bigint boolean never number object string symbol unknown void
syntax match PreProc /@\h\w*/
