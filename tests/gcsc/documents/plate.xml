<?xml version="1.0" encoding="utf-8"?>
<Document SchemaVersion="4">
  <Objects>
    <Object type="Sketcher::SketchObject" name="Sketch"/>
    <Object type="PartDesign::Pad" name="Pad"/>
  </Objects>
  <ObjectData>
    <Object name="Sketch"><Properties>
      <Property name="Label"><String value="side plate"/></Property>
      <Property name="Geometry"><GeometryList>
        <Geometry type="Part::GeomLineSegment"><LineSegment StartX="0" StartY="0" EndX="40" EndY="0"/></Geometry>
        <Geometry type="Part::GeomArcOfCircle">
          <ArcOfCircle CenterX="40" CenterY="10" Radius="10" AngleXU="-1.5707963267948966" StartAngle="0" EndAngle="1.5707963267948966"/>
        </Geometry>
        <Geometry type="Part::GeomLineSegment">
          <Construction value="1"/><LineSegment StartX="30" StartY="30" EndX="0" EndY="0"/>
        </Geometry>
        <Geometry type="Part::GeomBSplineCurve"><BSplineCurve/></Geometry>
        <Geometry type="Part::GeomCircle"><Circle CenterX="20" CenterY="5" Radius="2"/></Geometry>
      </GeometryList></Property>
      <Property name="ExternalGeo"><GeometryList>
        <Geometry/><Geometry/>
        <Geometry type="Part::GeomPoint"><GeomPoint X="25" Y="5"/></Geometry>
      </GeometryList></Property>
      <Property name="ExpressionEngine"><ExpressionEngine>
        <Expression path="Constraints[4]" expression="Sheet.r&#10;* 2"/>
      </ExpressionEngine></Property>
      <Property name="Constraints"><ConstraintList>
        <Constrain Type="1" First="0" FirstPos="1" Second="-1" SecondPos="1"/>
        <Constrain Type="2" First="0" Second="-2000"/>
        <Constrain Type="5" First="0" FirstPos="2" Second="1" SecondPos="1"/>
        <Constrain Type="7" Name="foot length" Value="40" First="0"/>
        <Constrain Type="11" Value="10" First="1"/>
        <Constrain Type="9" Value="1.570796" First="1"/>
        <Constrain Type="1" First="2" FirstPos="2" Second="0" SecondPos="1"/>
        <Constrain Type="9" Name="line" Value="0.785398163397448" First="0" FirstPos="1" Second="2" SecondPos="2"/>
        <Constrain Type="8" Value="30" First="2" FirstPos="1"/>
        <Constrain Type="7" Value="-5" First="-3" FirstPos="1" Second="4" SecondPos="3"/>
        <Constrain Type="2" First="-3" FirstPos="1" Second="4" SecondPos="3"/>
        <Constrain Type="18" Value="4" First="4"/>
        <Constrain Type="6" Value="42.4" First="2" IsDriving="0"/>
        <Constrain Type="3" First="2" IsActive="0"/>
        <Constrain Type="13" First="3" FirstPos="1" Second="0"/>
        <Constrain Type="13" First="0" FirstPos="1" Second="-4"/>
      </ConstraintList></Property>
    </Properties></Object>
    <Object name="Pad"/>
  </ObjectData>
</Document>
