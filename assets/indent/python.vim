call vigrid#indent#by(':$', '^\%(else\|elif\|except\|finally\)\>')
