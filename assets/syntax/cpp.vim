" Colours for C++.
runtime! syntax/c.vim
syntax keyword Statement catch co_await co_return co_yield delete friend new noexcept operator override
syntax keyword Statement private protected public requires this throw try using
syntax keyword Type class concept consteval constexpr decltype explicit final mutable namespace template
syntax keyword Type typename virtual wchar_t
syntax keyword Constant nullptr
syntax region String start=/\<R"\z(\w*\)(/ end=/)\z1"/
