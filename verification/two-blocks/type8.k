*KEYWORD
*TITLE
Type 8: nodes spot-welded to a surface
$ Each inner node carries a ninth of the pull and fails at 1, so the first
$ fail at a pull of 9.
*PARAMETER
C pair,shell-solid
R px,0,R py,-10,I shlthk,0,R end,0.16
*INCLUDE
parts/common.k
*CONTACT_TIEBREAK_NODES_TO_SURFACE
$ ssid,msid,sstyp,mstyp
2,1,4,0
$ fs,fd,dc
0.3,0.25,2
$ sfs,sfm
10,10
$ nflf,sflf,nen,mes
1,1e4,2,2
*END
