<?xml version="1.0" encoding="UTF-8"?>
<!-- A p53 circuit that is irradiated from minute 60 to 61. It is made up for the benchmarks, and fitted to nothing. -->
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
<model id="irradiated">
<listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
<listOfSpecies>
  <species id="p53" compartment="cell" initialAmount="5" hasOnlySubstanceUnits="true"/>
  <species id="Mdm2" compartment="cell" initialAmount="5" hasOnlySubstanceUnits="true"/>
  <species id="bound" compartment="cell" initialAmount="95" hasOnlySubstanceUnits="true"/>
  <species id="mRNA" compartment="cell" initialAmount="10" hasOnlySubstanceUnits="true"/>
  <species id="p53P" compartment="cell" initialAmount="0" hasOnlySubstanceUnits="true"/>
  <species id="kinase" compartment="cell" initialAmount="200" hasOnlySubstanceUnits="true"/>
  <species id="active" compartment="cell" initialAmount="0" hasOnlySubstanceUnits="true"/>
  <species id="damage" compartment="cell" initialAmount="0" hasOnlySubstanceUnits="true"/>
</listOfSpecies>
<listOfParameters><parameter id="dose" value="0" constant="false"/></listOfParameters>
<listOfReactions>
  <reaction id="synthesis" reversible="false">
    <listOfProducts><speciesReference species="p53"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <cn>4.5</cn></math></kineticLaw>
  </reaction>
  <reaction id="binding" reversible="false">
    <listOfReactants><speciesReference species="p53"/><speciesReference species="Mdm2"/></listOfReactants>
    <listOfProducts><speciesReference species="bound"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.07</cn><ci>p53</ci><ci>Mdm2</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="release" reversible="false">
    <listOfReactants><speciesReference species="bound"/></listOfReactants>
    <listOfProducts><speciesReference species="p53"/><speciesReference species="Mdm2"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.001</cn><ci>bound</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="degradation" reversible="false">
    <listOfReactants><speciesReference species="bound"/></listOfReactants>
    <listOfProducts><speciesReference species="Mdm2"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.05</cn><ci>bound</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="transcription" reversible="false">
    <listOfReactants><speciesReference species="p53"/></listOfReactants>
    <listOfProducts><speciesReference species="p53"/><speciesReference species="mRNA"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.006</cn><ci>p53</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="induction" reversible="false">
    <listOfReactants><speciesReference species="p53P"/></listOfReactants>
    <listOfProducts><speciesReference species="p53P"/><speciesReference species="mRNA"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.006</cn><ci>p53P</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="mRNA_loss" reversible="false">
    <listOfReactants><speciesReference species="mRNA"/></listOfReactants>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.006</cn><ci>mRNA</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="translation" reversible="false">
    <listOfReactants><speciesReference species="mRNA"/></listOfReactants>
    <listOfProducts><speciesReference species="mRNA"/><speciesReference species="Mdm2"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.03</cn><ci>mRNA</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="Mdm2_loss" reversible="false">
    <listOfReactants><speciesReference species="Mdm2"/></listOfReactants>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.025</cn><ci>Mdm2</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="irradiation" reversible="false">
    <listOfProducts><speciesReference species="damage"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <ci>dose</ci></math></kineticLaw>
  </reaction>
  <reaction id="repair" reversible="false">
    <listOfReactants><speciesReference species="damage"/></listOfReactants>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.012</cn><ci>damage</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="activation" reversible="false">
    <listOfReactants><speciesReference species="damage"/><speciesReference species="kinase"/></listOfReactants>
    <listOfProducts><speciesReference species="damage"/><speciesReference species="active"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.0006</cn><ci>damage</ci><ci>kinase</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="inactivation" reversible="false">
    <listOfReactants><speciesReference species="active"/></listOfReactants>
    <listOfProducts><speciesReference species="kinase"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.03</cn><ci>active</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="phosphorylation" reversible="false">
    <listOfReactants><speciesReference species="p53"/><speciesReference species="active"/></listOfReactants>
    <listOfProducts><speciesReference species="p53P"/><speciesReference species="active"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.003</cn><ci>p53</ci><ci>active</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="dephosphorylation" reversible="false">
    <listOfReactants><speciesReference species="p53P"/></listOfReactants>
    <listOfProducts><speciesReference species="p53"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.3</cn><ci>p53P</ci></apply></math></kineticLaw>
  </reaction>
  <reaction id="Mdm2_removal" reversible="false">
    <listOfReactants><speciesReference species="Mdm2"/><speciesReference species="active"/></listOfReactants>
    <listOfProducts><speciesReference species="active"/></listOfProducts>
    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><cn>0.0004</cn><ci>Mdm2</ci><ci>active</ci></apply></math></kineticLaw>
  </reaction>
</listOfReactions>
<listOfEvents>
  <event id="beam_on">
    <trigger><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/>
      <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol><cn>60</cn>
    </apply></math></trigger>
    <listOfEventAssignments><eventAssignment variable="dose">
      <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>80</cn></math>
    </eventAssignment></listOfEventAssignments>
  </event>
  <event id="beam_off">
    <trigger><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/>
      <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol><cn>61</cn>
    </apply></math></trigger>
    <listOfEventAssignments><eventAssignment variable="dose">
      <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math>
    </eventAssignment></listOfEventAssignments>
  </event>
</listOfEvents>
</model>
</sbml>
