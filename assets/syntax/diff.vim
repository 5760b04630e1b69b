" Colours for diffs.
syntax match diffAdded /^[+>].*/
syntax match diffRemoved /^[-<].*/
syntax match Type /^\%(diff\|index\|+++\|---\) .*/
syntax match Statement /^@@.\{-}@@\|^\d[0-9,]*[acd][0-9,]\+$/
highlight default link diffAdded String
highlight default link diffRemoved WarningMsg
