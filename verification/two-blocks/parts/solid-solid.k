*KEYWORD
*INCLUDE
lower-block.k
upper-block.k
*END
