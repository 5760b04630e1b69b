" Colours for diffs.
if exists('b:current_syntax')
  finish
endif
syntax match diffAdded /^[+>].*/
syntax match diffRemoved /^[-<].*/
syntax match diffChanged /^! .*/
syntax match diffLine /^@@.\{-}@@\|^\d\+\%(,\d\+\)\=[acd]\d.*/
syntax match diffFile /^\%(diff\|index\|Index:\|+++\|---\|\*\*\*\|Only in\|Binary files\|rename\|\w\+ file mode\)\s.*/
syntax match Comment /^[#\\].*/
call vigrid#syntax#link({'String': 'diffAdded', 'PreProc': 'diffRemoved', 'Special': 'diffChanged', 'Statement': 'diffLine', 'Type': 'diffFile'})
