setlocal commentstring=#\ %s comments=b:# noexpandtab softtabstop=0
let b:undo_ftplugin = 'setlocal commentstring< comments< expandtab< softtabstop<'
