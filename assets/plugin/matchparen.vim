" Marks the bracket at the cursor and its partner with the group MatchParen.
if exists('g:loaded_matchparen')
  finish
endif
let g:loaded_matchparen = 1

function s:Start() abort
  augroup matchparen
    autocmd!
    autocmd CursorMoved,CursorMovedI,TextChanged,TextChangedI,WinEnter * call vigrid#brackets#show()
    autocmd WinLeave,BufWinLeave * call vigrid#brackets#hide()
  augroup END
endfunction

command DoMatchParen call s:Start()
command NoMatchParen execute 'autocmd! matchparen' | call vigrid#brackets#hide()
call s:Start()
