" The default colours on a light page, whatever the desktop has.
set background=light
highlight clear
let g:colors_name = 'vigrid_light'
