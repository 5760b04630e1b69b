" Colours for JSON.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#strings(['"'])
call vigrid#syntax#comments('//', ['/\*', '\*/'])
syntax match Identifier /"\%([^"\\]\|\\.\)*"\ze\s*:/
syntax match Number /-\=\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=/
syntax keyword Boolean true false
syntax keyword Constant null
syntax region braces transparent fold start=/[[{]/ end=/[]}]/
syntax sync minlines=50
