" Colours for Lua.
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"', "'"])
syntax region String start=/\[\z(=*\)\[/ end=/]\z1]/
call vigrid#syntax#comments('--')
syntax region Comment start=/--\[\z(=*\)\[/ end=/]\z1]/ contains=Todo
syntax keyword Statement and break do else elseif end for function goto if in local not or repeat return then
syntax keyword Statement until while
syntax keyword Constant true false nil
syntax keyword Function assert error ipairs pairs pcall print require setmetatable tonumber tostring type
