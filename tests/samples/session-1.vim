" vigrid session 1
let SessionLoad = 1
if &cp | set nocp | endif
let v:this_session = expand('<sfile>:p')
silent only
silent tabonly
execute 'cd' fnameescape(expand('<sfile>:p:h'))
let s:blank = bufname() == '' && !&modified && line('$') == 1 && getline(1) == '' ? bufnr() : 0
let s:kept = [&shortmess, &splitbelow, &splitright, &winheight, &winwidth, &winminheight, &winminwidth]
set shortmess+=aoO splitbelow splitright winminheight=0 winheight=1 winminwidth=0 winwidth=1
badd +1 c\|d
badd +3 a\ b
argglobal
silent! %argdelete
tabnew +setlocal\ bufhidden=wipe
tabnext 1
wincmd _ | wincmd | | vsplit
1wincmd h
wincmd _ | wincmd | | split
1wincmd k
wincmd w
wincmd w
execute '1resize' (4 * &lines + 12) / 24
execute 'vertical 1resize' (40 * &columns + 40) / 80
execute '2resize' (16 * &lines + 12) / 24
execute 'vertical 2resize' (40 * &columns + 40) / 80
execute '3resize' (21 * &lines + 12) / 24
execute 'vertical 3resize' (39 * &columns + 40) / 80
execute '1resize' (4 * &lines + 12) / 24
execute 'vertical 1resize' (40 * &columns + 40) / 80
execute '2resize' (16 * &lines + 12) / 24
execute 'vertical 2resize' (40 * &columns + 40) / 80
execute '3resize' (21 * &lines + 12) / 24
execute 'vertical 3resize' (39 * &columns + 40) / 80
1wincmd w
argglobal
edit a\ b
balt c\|d
setlocal foldcolumn=0
setlocal foldenable
setlocal foldexpr=0
setlocal foldignore=#
setlocal foldlevel=0
setlocal foldmarker={{{,}}}
setlocal foldmethod=manual
setlocal foldminlines=1
setlocal foldnestmax=20
setlocal foldtext=foldtext()
let s:foldenable = &foldenable
silent! normal! zE
let &l:foldlevel = &l:foldlevel
let &l:foldenable = s:foldenable
call cursor(3, 1, 0)
call winrestview({'topline': 3, 'leftcol': 0})
2wincmd w
argglobal
edit c\|d
balt a\ b
setlocal foldcolumn=0
setlocal foldenable
setlocal foldexpr=0
setlocal foldignore=#
setlocal foldlevel=0
setlocal foldmarker={{{,}}}
setlocal foldmethod=manual
setlocal foldminlines=1
setlocal foldnestmax=20
setlocal foldtext=foldtext()
let s:foldenable = &foldenable
silent! normal! zE
let &l:foldlevel = &l:foldlevel
let &l:foldenable = s:foldenable
call cursor(1, 1, 0)
call winrestview({'topline': 1, 'leftcol': 0})
3wincmd w
argglobal
edit c\|d
setlocal foldcolumn=0
setlocal foldenable
setlocal foldexpr=0
setlocal foldignore=#
setlocal foldlevel=0
setlocal foldmarker={{{,}}}
setlocal foldmethod=manual
setlocal foldminlines=1
setlocal foldnestmax=20
setlocal foldtext=foldtext()
let s:foldenable = &foldenable
silent! normal! zE
let &l:foldlevel = &l:foldlevel
let &l:foldenable = s:foldenable
call cursor(1, 1, 0)
call winrestview({'topline': 1, 'leftcol': 0})
1wincmd w
tabnext 2
1wincmd w
argglobal
edit a\ b
balt c\|d
setlocal foldcolumn=0
setlocal foldenable
setlocal foldexpr=0
setlocal foldignore=#
setlocal foldlevel=0
setlocal foldmarker={{{,}}}
setlocal foldmethod=manual
setlocal foldminlines=1
setlocal foldnestmax=20
setlocal foldtext=foldtext()
let s:foldenable = &foldenable
silent! normal! zE
let &l:foldlevel = &l:foldlevel
let &l:foldenable = s:foldenable
call cursor(2, 1, 0)
call winrestview({'topline': 1, 'leftcol': 0})
1wincmd w
tabnext 1
if s:blank && bufname(s:blank) == '' && empty(win_findbuf(s:blank))
  silent! execute 'bwipe' s:blank
endif
let [&shortmess, &splitbelow, &splitright, &winheight, &winwidth, &winminheight, &winminwidth] = s:kept
let s:extra = expand('<sfile>:p:r') .. 'x.vim'
if filereadable(s:extra) | execute 'source' fnameescape(s:extra) | endif
doautoall SessionLoadPost
unlet SessionLoad
" vim: set ft=vim :
