*KEYWORD
*TITLE
Type 10: one way, with separation and friction
$ The upper body sticks until the friction is 3.0, and then slides against
$ little more than 2.5.
*PARAMETER
C pair,solid-solid
R px,3.1,R py,10,I shlthk,1,R end,0.5
R decay,2
*INCLUDE
parts/common.k
*CONTACT_ONE_WAY_SURFACE_TO_SURFACE
$ ssid,msid,sstyp,mstyp
2,1,0,0
$ fs,fd,dc
0.3,0.25,&decay
$ sfs,sfm
10,10
*END
