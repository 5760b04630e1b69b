" The default colours on a dark page, whatever the desktop has.
set background=dark
highlight clear
let g:colors_name = 'vigrid_dark'
