" Colours for JavaScript.
if exists('b:current_syntax')
  finish
endif
syntax iskeyword @,48-57,_,$
syntax match Type /\<\u\w*/
" A slash starts a pattern only where an operand is due.
syntax match String +\%(\%(^\|[=(,:!&|?;{[]\|\<return\)\s*\)\@20<=/\%(\\.\|\[\%(\\.\|[^]]\)*]\|[^/*[\\]\)\%(\\.\|\[\%(\\.\|[^]]\)*]\|[^/[\\]\)*/\l*+
call vigrid#syntax#like_c()
call vigrid#syntax#strings(["'"])
call vigrid#syntax#definitions('function', 'class')
syntax keyword Conditional else if switch
syntax keyword Repeat do for while
syntax keyword Label case default
syntax keyword Statement async await break continue debugger delete extends in instanceof new of return typeof
syntax keyword Statement void with yield
syntax keyword Exception catch finally throw try
syntax keyword Include as export from import
syntax keyword StorageClass const let static var
syntax keyword Constant Infinity NaN null super this undefined
syntax keyword Boolean true false
syntax match Operator /=>/
syntax region String start=/`/ end=/`/ contains=SpecialChar,javascriptPlace
syntax region javascriptPlace contained matchgroup=Special start=/\${/ end=/}/ contains=TOP
syntax match Comment /\%^#!.*/
