setlocal commentstring=<!--%s--> comments=s:<!--,m:\ \ \ \ ,e:-->
let b:undo_ftplugin = 'setlocal commentstring< comments<'
