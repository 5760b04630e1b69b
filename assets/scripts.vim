" The type of a file whose name does not tell, by its first line.
let s:line = getline(1)
let s:program = matchstr(s:line, '^#!\s*\%(\S*/\)\=\%(env\s\+\%(-\S*\s\+\|\S*=\S*\s\+\)*\)\=\zs\a\+')
let s:types = #{sh: 'sh', bash: 'sh', dash: 'sh', ksh: 'sh', zsh: 'sh', python: 'python', pypy: 'python',
      \ ruby: 'ruby', lua: 'lua', luajit: 'lua', node: 'javascript', nodejs: 'javascript', deno: 'typescript',
      \ make: 'make', guile: 'scheme', racket: 'scheme'}

if has_key(s:types, s:program)
  execute 'setfiletype' s:types[s:program]
elseif s:line =~? '^\s*<\%(!doctype html\|html\)'
  setfiletype html
elseif s:line =~ '^<?xml\>'
  setfiletype xml
elseif s:line =~ '^\%(diff \|Index: \|From \x\{40} \)' || s:line =~ '^--- ' && getline(2) =~ '^+++ '
  setfiletype diff
elseif s:line =~ '^vim9script\>'
  setfiletype vim
elseif s:line =~ '^%YAML'
  setfiletype yaml
endif
