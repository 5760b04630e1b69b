" The settings for a user who has no vimrc.
if exists('g:skip_defaults_vim')
  finish
endif
if &compatible
  set nocompatible
endif

set backspace=indent,eol,start history=200 nrformats-=octal
set ruler showcmd wildmenu incsearch display=truncate scrolloff=5
set ttimeout ttimeoutlen=100 nolangremap mouse=a

map Q gq
sunmap Q
inoremap <C-U> <C-G>u<C-U>

filetype plugin indent on
if has('syntax')
  syntax on
endif
