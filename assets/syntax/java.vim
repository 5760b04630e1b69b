" Colours for Java.
call vigrid#syntax#like_c()
call vigrid#syntax#strings([], ['"""'])
syntax keyword Statement assert break case catch continue default do else finally for if instanceof new return
syntax keyword Statement switch throw try while yield
syntax keyword Type abstract boolean byte char class double enum extends final float implements int
syntax keyword Type interface long native private protected public record sealed short static
syntax keyword Type synchronized throws transient var void volatile
syntax keyword Include import package
syntax keyword Constant true false null this super
syntax match PreProc /@\h\w*/
