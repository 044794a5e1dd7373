*KEYWORD
*TITLE
Half of a vehicle's front frame hits a rigid wall at 50 km/h
$ Units: mm, ms, kg. So forces are in kN, stresses in GPa, energies in J and
$ speeds in m/s.
$
$ After the third demonstration of Whirley and Engelmann (1993), with dimensions
$ of our own. x runs rearwards from the wall, y outwards from the plane of
$ symmetry, and z up. The front channels flatten, the absorbers fold, the rails
$ buckle, and the engine runs into the plate. Forces and energies are those of
$ half a vehicle.
$ Try:  crumple run front-frame.k --set speed=8
*PARAMETER
R speed,13.9,R body,420
*CONTROL_TERMINATION
50
*INCLUDE
meshes/front-frame.k
*PART
$ A name, then pid,secid,mid,eosid,hgid
upper front cross-member
1,2,1,0,1
lower front cross-member
2,1,1,0,1
upper energy absorber
3,2,1,0,1
lower energy absorber
4,1,1,0,1
upper middle cross-member
5,3,1,0,1
lower middle cross-member
6,3,1,0,1
plate
7,1,1,0,1
upper rail
8,3,2,0,1
lower rail
9,3,2,0,1
engine mounts
10,2,1,0,1
engine block
11,4,3
rest of the body
12,3,4
*SECTION_SHELL
$ secid,elform,shrf,nip, then the thickness
1,2,0.833333,5
1.5,1.5,1.5,1.5
2,2,0.833333,5
1.8,1.8,1.8,1.8
3,2,0.833333,5
2.2,2.2,2.2,2.2
*SECTION_SOLID
4,1
*HOURGLASS
$ hgid,ihq,qm
1,4,0.05
$ Mild steel, and a stronger one for the rails
*MAT_PIECEWISE_LINEAR_PLASTICITY
$ mid,ro,e,pr,sigy,etan
1,7.85e-6,210,0.3,0.25,0.8
*MAT_PIECEWISE_LINEAR_PLASTICITY
2,7.85e-6,210,0.3,0.4,0.8
$ The engine stays in the plane of symmetry, and the body moves only along x.
*MAT_RIGID
3,2e-6,210,0.3
$ cmo,con1,con2
1,2,6
0
*MAT_RIGID
4,7.85e-6,210,0.3
1,5,7
0
*ELEMENT_MASS_PART
12,&body
$ Node sets: 1 the plane of symmetry, 2 the engine's ends of the mounts, and
$ 3 the rear ends of the rails
*DEFINE_BOX
1,-1,360,-1,1,-30,400
2,590,690,299,301,0,400
3,1099,1101,0,600,0,450
*SET_NODE_GENERAL
1
BOX,1
*SET_NODE_GENERAL
2
BOX,2
*SET_NODE_GENERAL
3
BOX,3
*BOUNDARY_SPC_SET
1,0,0,1,0,1,0,1
*CONSTRAINED_EXTRA_NODES_SET
11,2
12,3
*INITIAL_VELOCITY
0
-&speed,0,0
*RIGIDWALL_PLANAR
0
$ a point on the wall, one in front of it, and friction
-5,0,0,0,0,0,0.3
$ Everything touches everything, with a friction of 0.2.
*CONTACT_AUTOMATIC_SINGLE_SURFACE
0,0,5
0.2,0.2
*DATABASE_BINARY_D3PLOT
1.25
*END
