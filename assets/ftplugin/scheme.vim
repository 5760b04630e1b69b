setlocal commentstring=;\ %s comments=:;;,:; lisp
let b:undo_ftplugin = 'setlocal commentstring< comments< lisp<'
