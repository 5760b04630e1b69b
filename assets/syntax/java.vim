" Colours for Java.
if exists('b:current_syntax')
  finish
endif
syntax match Type /\<\u\w*/
call vigrid#syntax#like_c()
call vigrid#syntax#formats()
call vigrid#syntax#strings([], ['"""'])
syntax keyword Conditional else if switch
syntax keyword Repeat do for while
syntax keyword Label case default
syntax keyword Statement assert break continue instanceof new return yield
syntax keyword Exception catch finally throw throws try
syntax keyword Include import package
syntax keyword Structure class enum extends implements interface permits record
syntax keyword StorageClass abstract final native private protected public sealed static synchronized transient
syntax keyword StorageClass volatile
syntax keyword Type boolean byte char double float int long short var void
syntax keyword Constant null super this
syntax keyword Boolean true false
syntax match PreProc /@\h[[:alnum:]_.]*/
