" Colours for CSS.
if exists('b:current_syntax')
  finish
endif
syntax match Statement /\<\a[[:alnum:]-]*/
syntax match Function /[.#]\h[[:alnum:]_-]*/
syntax match Special /::\=\a[[:alnum:]-]*/
syntax match PreProc /@\a[[:alnum:]-]*/
syntax region cssDeclaration matchgroup=Type start=/[-[:alpha:]][[:alnum:]-]*\ze\s*:\%([^{;}]*[;}]\|[^{;}]*[^{;},]$\|$\)/ end=/\ze[;}]/ contains=@cssValues
syntax cluster cssValues contains=cssNumber,cssCall,cssVariable,cssImportant,String,Comment
syntax match cssNumber contained /[-+]\=\%(\<\d\+\%(\.\d\+\)\=\|\.\d\+\)\%(%\|\a*\)\|#\x\{3,8}\>/
syntax match cssCall contained /\a[[:alnum:]-]*\ze(/
syntax match cssVariable contained /--[[:alnum:]_-]\+/
syntax match cssImportant contained /!\s*important/
syntax region braces transparent fold start=/{/ end=/}/
call vigrid#syntax#strings(['"', "'"])
call vigrid#syntax#comments('', ['/\*', '\*/'])
call vigrid#syntax#link({'Number': 'cssNumber', 'Function': 'cssCall', 'Identifier': 'cssVariable', 'Special': 'cssImportant'})
