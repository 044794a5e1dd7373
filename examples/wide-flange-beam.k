*KEYWORD
*TITLE
A wide-flange beam is crushed onto itself
$ Units: mm, ms, kg. So forces are in kN, stresses in GPa, energies in J and
$ speeds in m/s.
$
$ After the first demonstration of Whirley and Engelmann (1993), with dimensions
$ of our own. Pressure folds the upper flange while the top of the web is pushed
$ down. The web buckles onto itself and onto both flanges, at T-joints and free
$ edges, and the upper flange slides outwards along the lower one.
*PARAMETER
R press,3e-4,R stroke,85
*CONTROL_TERMINATION
6
*INCLUDE
meshes/wide-flange-beam.k
*PART
web
$ pid,secid,mid,eosid,hgid
1,1,1,0,1
upper flange
2,1,1,0,1
lower flange
3,1,1,0,1
*SECTION_SHELL
$ secid,elform,shrf,nip
1,2,0.833333,5
1.5,1.5,1.5,1.5
*HOURGLASS
$ hgid,ihq,qm
1,4,0.05
$ Mild steel
*MAT_PIECEWISE_LINEAR_PLASTICITY
$ mid,ro,e,pr,sigy,etan
1,7.85e-6,210,0.3,0.25,0.8
$ The lower flange is clamped.
*SET_NODE_GENERAL
1
PART,3
*BOUNDARY_SPC_SET
1,0,1,1,1,1,1,1
$ The top of the web is guided, and pushed down.
*DEFINE_BOX
2,-1,1,-1,61,99,101
*SET_NODE_GENERAL
2
BOX,2
*BOUNDARY_SPC_SET
2,0,1,1,0,0,1,0
*BOUNDARY_PRESCRIBED_MOTION_SET
$ nsid,dof,vad,lcid,sf
2,3,0,1,-&stroke
$ A speed whose integral is 1
*DEFINE_CURVE
1
0,0
2,0.25
4,0.25
6,0
9,0
*SET_SEGMENT_GENERAL
1
PART,2
*LOAD_SEGMENT_SET
1,2,&press
*DEFINE_CURVE
2
0,0
2,1
9,1
$ Everything touches everything, with a friction of 0.1.
*CONTACT_AUTOMATIC_SINGLE_SURFACE
0,0,5
0.1,0.1
*DATABASE_BINARY_D3PLOT
0.15
*END
