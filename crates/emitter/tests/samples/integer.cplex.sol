<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="mip.lp"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="9"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="0"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="0"
   maxX="3"
   maxSlack="1"/>
 <linearConstraints>
  <constraint name="r1" index="0" slack="0"/>
  <constraint name="a_long_row_name_that_wraps" index="1" slack="1"/>
 </linearConstraints>
 <variables>
  <variable name="x1" index="0" value="1"/>
  <variable name="x2" index="1" value="3"/>
  <variable name="x3" index="2" value="0"/>
  <variable name="s1_a_rather_long_column_name_that_wraps7" index="3" value="0"/>
 </variables>
</CPLEXSolution>
