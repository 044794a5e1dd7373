*KEYWORD
*TITLE
Type 13: automatic contact within a box
$ The upper body sticks until the friction is 3.0, and then slides against
$ little more than 2.5.
*PARAMETER
C pair,solid-solid
R px,3.1,R py,10,I shlthk,1,R end,0.5
R decay,2
*INCLUDE
parts/common.k
*DEFINE_BOX
1,-2,2,-0.6,0.6,-2,2
*CONTACT_AUTOMATIC_SINGLE_SURFACE
$ ssid,msid,sstyp,mstyp,sboxid
0,0,5,0,1
$ fs,fd,dc
0.3,0.25,&decay
$ sfs,sfm
10,10
*END
