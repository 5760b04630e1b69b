" Colours for Go.
call vigrid#syntax#like_c()
syntax keyword Statement break case const continue default defer else fallthrough for func go goto if import
syntax keyword Statement package range return select switch type var
syntax keyword Type any bool byte chan complex64 complex128 error float32 float64 int int8 int16 int32
syntax keyword Type int64 interface map rune string struct uint uint8 uint16 uint32 uint64 uintptr
syntax keyword Constant true false nil iota
syntax keyword Function append cap close copy delete len make new panic recover
syntax region String start=/`/ end=/`/
