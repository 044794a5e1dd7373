*KEYWORD
*PARAMETER_EXPRESSION
R gap     0.1*shlthk
*INCLUDE
lower-block.k
lower-shell.k
upper-shell.k
*END
