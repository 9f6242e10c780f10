<?xml version="1.0" encoding="utf-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="death">
    <annotation>
      <poisson:run xmlns:poisson="urn:poisson:sbml:1">
        <poisson:end><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>10</cn></math></poisson:end>
        <poisson:stop><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><eq/><ci>X</ci><cn>0</cn></apply></math></poisson:stop>
        <poisson:output id="most">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><csymbol encoding="text" definitionURL="urn:poisson:sbml:1:peak">peak</csymbol><ci>X</ci></apply>
          </math>
        </poisson:output>
      </poisson:run>
    </annotation>
    <listOfCompartments><compartment id="compartment" size="1" constant="true"/></listOfCompartments>
    <listOfSpecies>
      <species id="X" compartment="compartment" initialAmount="5" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false">
        <annotation><poisson:state xmlns:poisson="urn:poisson:sbml:1" kind="stock"/></annotation>
      </species>
    </listOfSpecies>
    <listOfReactions>
      <reaction id="dying" reversible="false">
        <annotation><poisson:flow xmlns:poisson="urn:poisson:sbml:1" by="ssa"/></annotation>
        <listOfReactants><speciesReference species="X" constant="true" stoichiometry="1"/></listOfReactants>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>X</ci></math></kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
