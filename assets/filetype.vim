" The types of common files, for a machine where Vim's runtime is not installed.
if exists('g:did_load_filetypes')
  finish
endif
let g:did_load_filetypes = 1

augroup filetypedetect
  autocmd BufNewFile,BufRead *.c,*.h setfiletype c
  autocmd BufNewFile,BufRead *.cc,*.cpp,*.cxx,*.c++,*.hh,*.hpp,*.hxx,*.ipp,*.tcc setfiletype cpp
  autocmd BufNewFile,BufRead *.css setfiletype css
  autocmd BufNewFile,BufRead *.diff,*.patch,*.rej setfiletype diff
  autocmd BufNewFile,BufRead Dockerfile,Dockerfile.*,*.[dD]ockerfile,Containerfile setfiletype dockerfile
  autocmd BufNewFile,BufRead COMMIT_EDITMSG,MERGE_MSG,TAG_EDITMSG setfiletype gitcommit
  autocmd BufNewFile,BufRead *.go setfiletype go
  autocmd BufNewFile,BufRead *.htm,*.html,*.xhtml setfiletype html
  autocmd BufNewFile,BufRead *.java setfiletype java
  autocmd BufNewFile,BufRead *.js,*.cjs,*.mjs,*.jsx setfiletype javascript
  autocmd BufNewFile,BufRead *.json,*.jsonc,*.jsonl,*.webmanifest setfiletype json
  autocmd BufNewFile,BufRead *.lua,*.rockspec setfiletype lua
  autocmd BufNewFile,BufRead [mM]akefile,GNUmakefile,*.mk,*.mak setfiletype make
  autocmd BufNewFile,BufRead *.md,*.markdown setfiletype markdown
  autocmd BufNewFile,BufRead *.py,*.pyi,*.pyw setfiletype python
  autocmd BufNewFile,BufRead *.rb,*.gemspec,*.rake,Gemfile,Rakefile setfiletype ruby
  autocmd BufNewFile,BufRead *.rs setfiletype rust
  autocmd BufNewFile,BufRead *.scm,*.ss,*.sld,*.rkt setfiletype scheme
  autocmd BufNewFile,BufRead *.sh,*.bash,*.zsh,.bashrc,.bash_profile,.bash_aliases,.profile,.zshrc setfiletype sh
  autocmd BufNewFile,BufRead *.sql setfiletype sql
  autocmd BufNewFile,BufRead *.txt,README,LICENSE setfiletype text
  autocmd BufNewFile,BufRead *.toml,Cargo.lock,Pipfile setfiletype toml
  autocmd BufNewFile,BufRead *.ts,*.mts,*.cts,*.tsx setfiletype typescript
  autocmd BufNewFile,BufRead *.vim,*vimrc,.exrc setfiletype vim
  autocmd BufNewFile,BufRead *.xml,*.svg,*.xsd,*.xsl,*.plist,*.ui setfiletype xml
  autocmd BufNewFile,BufRead *.yaml,*.yml setfiletype yaml
  runtime! ftdetect/*.vim
  autocmd BufRead,StdinReadPost * if !did_filetype() | runtime! scripts.vim | endif
augroup END
