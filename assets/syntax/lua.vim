" Colours for Lua.
if exists('b:current_syntax')
  finish
endif
syntax match Function /\<\h\w*\ze(/
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"', "'"])
call vigrid#syntax#formats()
call vigrid#syntax#comments('--')
call vigrid#syntax#definitions('function')
syntax keyword Conditional else elseif if then
syntax keyword Repeat for in repeat until while
syntax keyword Statement break do end goto local return
syntax keyword Operator and not or
syntax keyword Include require
syntax keyword Constant nil self _ENV _G
syntax keyword Boolean true false
syntax match Label /::\h\w*::/
syntax match Comment /\%^#!.*/
syntax region String start=/\[\z(=*\)\[/ end=/]\z1]/
syntax region Comment fold start=/--\[\z(=*\)\[/ end=/]\z1]/ contains=Todo,@Spell
