" Colours for HTML.
runtime! syntax/xml.vim
syntax region htmlCode start=/\c\%(<\z(script\|style\)[^>]*>\)\@200<=/ end=/\c\ze<\/\z1/
