*KEYWORD
*TITLE
Type 9: tied with failure, in shear
$ A unit area with a shear strength of 3.5. Once it has failed, it slides
$ against a friction of 2.5.
*PARAMETER
C pair,solid-solid
R px,4,R py,10,I shlthk,0,R end,0.45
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
1e4,3.5
*END
