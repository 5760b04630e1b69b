" Colours for Markdown.
if exists('b:current_syntax')
  finish
endif
syntax spell toplevel
syntax sync minlines=500
syntax match Statement /^\s*\%([-*+]\|\d\+[.)]\)\ze\s/
syntax match Delimiter /|/
syntax match Special /\[[ xX]]/
syntax match markdownItalic /\*[^[:blank:]*][^*]*\*\|\<_[^[:blank:]_][^_]*_\>/
syntax match markdownBold /\*\*\S.\{-}\*\*\|\<__\S.\{-}__\>/
syntax match Identifier /!\=\[[^]]*]\ze[([:]/ nextgroup=markdownTarget
syntax match markdownTarget contained /([^)]*)\|\[[^]]*]\|:\s*\S\+/ contains=@NoSpell
syntax match Underlined +<\=\<https\=://[^[:blank:]>)]*>\=+ contains=@NoSpell
syntax match Tag +</\=\a[[:alnum:]]*\%(\s[^>]*\)\=/\=>+ contains=@NoSpell
syntax match SpecialChar /\\[[:punct:]]/
syntax region String oneline start=/\z(`\+\)/ end=/\z1/ contains=@NoSpell
syntax match Comment /^\s*>.*/ contains=@Spell
syntax match PreProc /^\s*\([-*_]\)\%(\s*\1\)\{2,}\s*$/
syntax match Title /^#\{1,6}\s.*\|^\S.*\n\%(==\+\|--\+\)$/ contains=@Spell
syntax sync linebreaks=1
syntax region String fold matchgroup=Delimiter start=/^\s*\z(```\+\|\~\~\~\+\)[^`]*$/ end=/^\s*\z1\s*$/ contains=@NoSpell
syntax region Comment start=/<!--/ end=/-->/
highlight default markdownItalic cterm=italic gui=italic
highlight default markdownBold cterm=bold gui=bold
call vigrid#syntax#link({'Underlined': 'markdownTarget'})
