" Colours for C++.
if exists('b:current_syntax')
  finish
endif
runtime! syntax/c.vim
syntax keyword Statement co_await co_return co_yield decltype delete new noexcept operator requires using
syntax keyword Statement const_cast dynamic_cast reinterpret_cast static_cast typeid
syntax keyword Exception catch throw try
syntax keyword Operator and not or xor
syntax keyword StorageClass consteval constinit explicit export final friend mutable override private protected
syntax keyword StorageClass public virtual
syntax keyword Structure class concept namespace template typename
syntax keyword Type wchar_t
syntax keyword Constant this
syntax match Type /\<\h\w*\ze::/
syntax region String start=/\<\%(u8\|[uUL]\)\=R"\z([^( ]*\)(/ end=/)\z1"/
