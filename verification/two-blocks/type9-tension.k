*KEYWORD
*TITLE
Type 9: tied with failure, in tension
$ A unit area with a strength of 9. On the wider block the stress peaks at
$ the rim, which fails first; with PAIR = flush it is uniform.
*PARAMETER
C pair,solid-solid
R px,0,R py,-10,I shlthk,0,R end,0.16
*INCLUDE
parts/common.k
*CONTACT_TIEBREAK_SURFACE_TO_SURFACE
$ ssid,msid,sstyp,mstyp
2,1,0,0
$ fs,fd,dc
0.3,0.25,2
$ sfs,sfm
10,10
$ nfls,sfls
9,1e4
*END
