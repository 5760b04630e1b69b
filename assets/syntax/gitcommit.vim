" Colours for the messages of git commits.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#embed('diff')
syntax spell toplevel
syntax sync fromstart
syntax match Title /\%^.\{1,50}/ contains=@Spell
syntax match Error /\%2l^[^#].*/
syntax match Type /^\u[[:alnum:]]*\%(-[[:alnum:]]\+\)\+:\ze /
syntax match Comment /^#.*/ contains=gitcommitChange
syntax match gitcommitChange contained /\t\@1<=.*/
syntax region gitcommitDiff fold start=/^diff --git / end=/\%$/ contains=@diff
call vigrid#syntax#link({'Constant': 'gitcommitChange'})
