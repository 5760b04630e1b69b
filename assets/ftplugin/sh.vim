setlocal commentstring=#\ %s comments=b:#
let b:undo_ftplugin = 'setlocal commentstring< comments<'
