" Colours for Python.
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"', "'"], ['"""', "'''"])
call vigrid#syntax#comments('#')
syntax keyword Statement and as assert async await break continue del elif else except finally for global if
syntax keyword Statement in is lambda nonlocal not or pass raise return try while with yield
syntax keyword Statement class def nextgroup=pythonName skipwhite
syntax keyword Include from import
syntax keyword Constant True False None
syntax keyword Function abs all any bool bytes dict enumerate float int isinstance len list max min open
syntax keyword Function print range repr set sorted str sum super tuple type zip
syntax match pythonName contained /\h\w*/
syntax match PreProc /^\s*@[[:alnum:]_.]\+/
highlight default link pythonName Function
