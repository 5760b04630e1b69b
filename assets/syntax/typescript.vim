" Colours for TypeScript.
runtime! syntax/javascript.vim
syntax keyword Statement abstract declare enum implements interface keyof namespace private protected public
syntax keyword Statement readonly satisfies type
syntax keyword Type any bigint boolean never number object string symbol unknown
