" The types of common files, for a machine where Vim's runtime is not installed.
if exists('g:did_load_filetypes')
  finish
endif
let g:did_load_filetypes = 1

augroup filetypedetect
  for [s:type, s:names] in items({
        \ 'c': '*.c,*.h', 'cpp': '*.cc,*.cpp,*.cxx,*.hpp', 'css': '*.css', 'diff': '*.diff,*.patch',
        \ 'gitcommit': 'COMMIT_EDITMSG', 'go': '*.go', 'html': '*.htm,*.html', 'java': '*.java',
        \ 'javascript': '*.js,*.mjs', 'json': '*.json', 'lua': '*.lua', 'make': '[mM]akefile,*.mk',
        \ 'markdown': '*.md', 'python': '*.py', 'ruby': '*.rb', 'rust': '*.rs', 'sh': '*.sh,.bashrc,.profile',
        \ 'dockerfile': 'Dockerfile,Containerfile', 'scheme': '*.scm,*.ss', 'sql': '*.sql',
        \ 'text': '*.txt', 'toml': '*.toml', 'typescript': '*.ts', 'vim': '*.vim,*vimrc', 'xml': '*.xml,*.svg',
        \ 'yaml': '*.yaml,*.yml'})
    execute 'autocmd BufNewFile,BufRead' s:names 'setfiletype' s:type
  endfor
  runtime! ftdetect/*.vim
augroup END
