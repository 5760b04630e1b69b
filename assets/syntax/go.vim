" Colours for Go.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#like_c()
call vigrid#syntax#formats()
call vigrid#syntax#definitions('func', 'type')
syntax keyword Conditional else if select switch
syntax keyword Repeat for range
syntax keyword Label case default
syntax keyword Statement break const continue defer fallthrough go goto return var
syntax keyword Include import package
syntax keyword Structure chan interface map struct
syntax keyword Type any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32
syntax keyword Type int64 rune string uint uint8 uint16 uint32 uint64 uintptr
syntax keyword Constant iota nil
syntax keyword Boolean true false
syntax region String start=/`/ end=/`/
syntax match PreProc +^//go:.*+
