call vigrid#indent#by('\<\%(then\|do\|else\|repeat\)$\|\<function\>.*)$', '^\%(end\|else\|elseif\|until\)\>')
