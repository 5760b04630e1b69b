setlocal commentstring=<!--%s--> comments=fb:*,fb:-,n:>
let b:undo_ftplugin = 'setlocal commentstring< comments<'
