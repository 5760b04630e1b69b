" Colours for Vim script.
if exists('b:current_syntax')
  finish
endif
syntax match Function /\<\%([gs]:\)\=\h[[:alnum:]_#]*\ze(/
call vigrid#syntax#numbers()
syntax match Statement /\%(^[[:blank:]:]*\|\s|\s\+\|\<silent!\=\s\+\|^\s*export\s\+\)\@20<=\l\w*\>!\=\%([(.:#[]\|->\|\s*[-+.*]*=\)\@!/
syntax keyword Repeat in
syntax keyword Keyword abort
syntax keyword Boolean true false null
syntax match Identifier /\<[abglstvw]:\w\+\>[(#]\@!\|[$@]\w\+/
syntax match PreProc /&\%([lg]:\)\=\l\+/
syntax match Type /:\s\zs\%(any\|blob\|bool\|dict\|float\|func\|list\|number\|string\|void\)\>/
syntax match Special /<\%(\a-\)*\%(\a[[:alnum:]-]*\|-\@1<=.\)>/
syntax match String /'\%([^']\|''\)*'/
syntax match SpecialChar contained /\\\%(<[^>"]*>\|.\)/
syntax match Comment /\s\@1<="[^"]*$/ contains=Todo,@Spell
syntax match String /"\%(\\.\|[^"\\]\)*"/ contains=SpecialChar
syntax match vimKeys /\%(\<\l\=\%(nore\)\=map!\=\s.*\)\@200<="/
syntax match Special /^\s*\\/
syntax region String matchgroup=Special start=/=<<\s*\%(trim\s\+\|eval\s\+\)*\z(\S\+\)$/ end=/^\s*\z1$/
call vigrid#syntax#comments('^\s*\%("\|#$\|#[^{]\)')
