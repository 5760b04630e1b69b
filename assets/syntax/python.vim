" Colours for Python.
if exists('b:current_syntax')
  finish
endif
syntax match Function /\<\h\w*\ze(/
syntax match Constant /\<\u[0-9A-Z_]\{2,}\>/
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"', "'"], ['"""', "'''"])
call vigrid#syntax#comments('#')
call vigrid#syntax#definitions('def', 'class')
syntax keyword Conditional elif else if
syntax keyword Repeat for while
syntax keyword Statement as assert async await break continue del global lambda nonlocal pass return with yield
syntax keyword Operator and in is not or
syntax keyword Exception except finally raise try
syntax keyword Include from import
syntax keyword Type bool bytearray bytes complex dict float frozenset int list object set str tuple type
syntax keyword Constant None NotImplemented cls self
syntax keyword Boolean True False
syntax match Conditional /^\s*\zs\%(match\|case\)\ze\s[^=].*:\s*\%(#.*\)\=$/
syntax match Type /\<\u\w*\%(Error\|Exception\|Warning\)\>/
syntax match PreProc /^\s*\zs@\h[[:alnum:]_.]*/
syntax region String start=/\c\<b\=rb\=\z(["']\)/ skip=/\\./ end=/\z1\|$/
syntax region String start=/\c\<b\=rb\=\z("""\|'''\)/ skip=/\\./ end=/\z1/
syntax region String start=/\c\<r\=fr\=\z(["']\)/ end=/\z1\|$/ contains=SpecialChar,pythonPlace,pythonBrace
syntax region String start=/\c\<r\=fr\=\z("""\|'''\)/ end=/\z1/ contains=SpecialChar,pythonPlace,pythonBrace
syntax region pythonPlace contained oneline matchgroup=Special start=/{/ end=/\%([!:][^{}]*\)\=}/ contains=TOP
syntax match pythonBrace contained /{{/
call vigrid#syntax#link({'SpecialChar': 'pythonBrace'})
