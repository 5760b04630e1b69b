" Colours for Git commit messages.
syntax include @gitcommitDiff syntax/diff.vim
syntax match Title /\%^[^#].\{,71}/
syntax match Error /\%2l^[^#].*/
syntax match Label /^\u[[:alpha:]-]*\%(-by\|-Id\):/
syntax match Comment /^#.*/
syntax region gitcommitPatch start=/^\zediff --git / end=/\%$/ contains=@gitcommitDiff
syntax sync fromstart
