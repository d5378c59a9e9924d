<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="lp.lp"
   objectiveValue="9.3333333333333339"
   solutionTypeValue="1"
   solutionTypeString="basic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="dual"
   primalFeasible="1"
   dualFeasible="1"
   simplexIterations="0"
   writeLevel="1"/>
 <quality
   epRHS="9.9999999999999995e-07"
   epOpt="9.9999999999999995e-07"
   maxPrimalInfeas="0"
   maxDualInfeas="0"
   maxPrimalResidual="2.2204460492503131e-16"
   maxDualResidual="0"
   maxX="2.666666666666667"
   maxPi="2"
   maxSlack="0"
   maxRedCost="2"
   kappa="3.666666666666667"/>
 <linearConstraints>
  <constraint name="r1" index="0" status="LL" slack="0" dual="2"/>
  <constraint name="a_long_row_name_that_wraps" index="1" status="LL" slack="0" dual="0.33333333333333331"/>
 </linearConstraints>
 <variables>
  <variable name="x1" index="0" status="BS" value="1.3333333333333333" reducedCost="0"/>
  <variable name="x2" index="1" status="BS" value="2.666666666666667" reducedCost="0"/>
  <variable name="x3" index="2" status="LL" value="0" reducedCost="-2"/>
  <variable name="s1_a_rather_long_column_name_that_wraps7" index="3" status="LL" value="0" reducedCost="-0.33333333333333331"/>
 </variables>
</CPLEXSolution>
