" Editing a folder lists it.
if exists('g:loaded_explorer')
  finish
endif
let g:loaded_explorer = 1

command -bar -nargs=? -complete=dir Explore call vigrid#explorer#go('edit', <q-args>)
command -bar -nargs=? -complete=dir Sexplore call vigrid#explorer#go('split', <q-args>)
command -bar -nargs=? -complete=dir Vexplore call vigrid#explorer#go('vsplit', <q-args>)
command -bar -nargs=? -complete=dir Texplore call vigrid#explorer#go('tabedit', <q-args>)

augroup explorer
  autocmd BufEnter * if isdirectory(expand('%')) | call vigrid#explorer#list() | endif
augroup END
