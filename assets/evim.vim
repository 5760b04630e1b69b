" Easy mode (-y): the editor stays in Insert mode, and CTRL-O runs one Normal mode command.
set nocompatible insertmode hidden autoindent hlsearch
source vigrid://runtime/defaults.vim
source vigrid://runtime/mswin.vim
inoremap <silent> <Down> <C-O>gj
inoremap <silent> <Up> <C-O>gk
