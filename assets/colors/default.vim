" The colours that vigrid starts with. They follow 'background'.
highlight clear
let g:colors_name = 'default'
