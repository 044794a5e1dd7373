*KEYWORD
*TITLE
A square steel tube folds under a falling mass
$ Units: mm, ms, kg. So forces are in kN, stresses in GPa, energies in J and
$ speeds in m/s.
$
$ The tube is 72 x 72 x 252, stands on its clamped foot, and is struck from above.
$ Look at the wall's force: a first peak, and then one wave for each fold.
$ Try:  crumple run tube-crush.k --set thick=2
*PARAMETER
R thick,1.5,R mass,38,R speed,14
*CONTROL_TERMINATION
20
*INCLUDE
meshes/tube-crush.k
*PART
tube
$ pid,secid,mid,eosid,hgid
1,1,1,0,1
*SECTION_SHELL
$ secid,elform,shrf,nip
1,2,0.833333,5
&thick,&thick,&thick,&thick
*HOURGLASS
$ hgid,ihq,qm
1,4,0.05
$ Mild steel
*MAT_PIECEWISE_LINEAR_PLASTICITY
$ mid,ro,e,pr,sigy,etan
1,7.85e-6,210,0.3,0.25,0.8
$ The foot is clamped.
*DEFINE_BOX
1,-50,50,-50,50,-1,1
*SET_NODE_GENERAL
1
BOX,1
*BOUNDARY_SPC_SET
1,0,1,1,1,1,1,1
*RIGIDWALL_PLANAR_MOVING
0
$ a point on the wall, one in front of it, and friction
0,0,252.1,0,0,0,0.3
&mass,&speed
$ The floor, which stops folds that pass the foot
*RIGIDWALL_PLANAR
0,1
0,0,0,0,0,1,0.3
$ Everything touches everything, with a friction of 0.2.
*CONTACT_AUTOMATIC_SINGLE_SURFACE
0,0,5
0.2,0.2
*DATABASE_BINARY_D3PLOT
0.5
*END
