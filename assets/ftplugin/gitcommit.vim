setlocal commentstring=#\ %s comments=b:# textwidth=72
let b:undo_ftplugin = 'setlocal commentstring< comments< textwidth<'
