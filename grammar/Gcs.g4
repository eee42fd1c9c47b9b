// The syntax of .gcs files. docs/language.md gives it a meaning.
//
// `file` is the whole syntax. The compiler gives the parser one `statement` at a time instead, which confines
// an error to its statement; a test holds the two readings to each other. The compiler also limits the size of
// a file and the depth of an expression.
//
// The rules accept more than the language does wherever the model can give a better message: which placement
// suits which kind of entity, what may stand in which block, and which words are units, functions, relations
// and shapes, is decided there.
// The compiler reads the tree through the labels, so that ANTLR need not build lists of children.
grammar Gcs;

@lexer::members { int open_parentheses = 0; }

file : block EOF ;

block : stretch (separator stretch)* ;

// What stands between two separators. A brace ends a statement as a separator does.
stretch
    : braced* (spaceStatement | unitStatement | importStatement | definition | entityStatement | constraint)?
    ;

braced : (Construction? bodyHead | loopHead | shapeHead) block RightBrace ;

entityStatement : Construction? (entity | instance) ;

separator : LineEnd | Semicolon ;

// A part of a file as the compiler cuts it: at each separator, after `{`, and on both sides of `}`.
statement
    : ( spaceChoice = spaceStatement
      | unitChoice = unitStatement
      | definitionChoice = definition
      | declarationChoice = declaration
      | constraintChoice = constraint
      | loopChoice = loopHead
      | shapeChoice = shapeHead
      | importChoice = importStatement
      | RightBrace
      ) EOF
    ;

// The value in `--set NAME=VALUE`.
setting : value = expression EOF ;

spaceStatement : Space count = Number suffix = Name? ;

unitStatement : Unit word = Name ;

importStatement : Import quoted = Text ;

definition : keyword = (Param | Measure) declared = newName Equals value = expression ;

declaration : helper = Construction? (entityChoice = entity | bodyChoice = bodyHead | instanceChoice = instance) ;

entity
    : (Point | Segment | Line | Circle | Arc | Plane | Sphere | Cylinder) declared = newName
      ( (Comma others += newName)+
      | (LeftParen parts += reference (Comma parts += reference)* RightParen)? place = placement?
      )
    | Frame declared = newName place = placement?
    ;

bodyHead : Body declared = newName place = placement? LineEnd* LeftBrace ;

// Of a shape. A polygon, a polyline, a fillet and a chamfer are written in the same way.
instance
    : (Name | Frame) declared = newName LeftParen (items += expression (Comma items += expression)*)? RightParen
      (exactness = (Near | Equals) sizeWord = Radius? size = expression)?
    ;

// The two names are `in` and `range`.
loopHead : For variable = name inWord = Name rangeWord = Name bounds = tuple LineEnd* LeftBrace ;

shapeHead
    : Shape declared = (Name | Frame) LeftParen (arguments += argument (Comma arguments += argument)*)? RightParen
      LineEnd* LeftBrace
    ;

argument : (Point | Segment | Line | Circle | Arc | Plane | Sphere | Cylinder | Body | Frame)? declared = name ;

placement
    : exactness = (Near | Equals)
      ( Radius size = expression
      | at = tuple (From base = reference (Toward aim = reference)?)?
        ( directionWord = Along direction = tuple (Normal otherDirection = tuple)?
        | directionWord = Normal direction = tuple (Along otherDirection = tuple)?
        | Turn rotation = expression (directionWord = About direction = tuple)?
        )?
      )
    ;

// A relation is a call with no `=`.
constraint
    : ( offered = Candidate (label = newName Colon)?
      | label = newName Colon offered = Candidate?
      )?
      left = expression (comparison = (Equals | AtMost | AtLeast) right = expression)?
    ;

expression : first = term (operators += (Plus | Minus) rest += term)* ;

term : first = factor (operators += (Star | Slash | Percent) rest += factor)* ;

factor
    : sign = (Plus | Minus) operand = factor
    | base = primary (caret = Caret exponent = factor)?
    ;

primary
    : digits = Number suffix = (Name | Degree)?
    | Pi
    | Member steps += step*
    | word = name (arguments = tuple | steps += step+)?
    | LeftParen inner = expression RightParen
    ;

tuple : LeftParen items += expression (Comma items += expression)* RightParen ;

newName : name subscript = indices? ;

reference : (name | Member) steps += step* ;

step : subscript = indices members = Field? ;

indices : LeftBracket items += expression (Comma items += expression)* RightBracket ;

// These words are keywords only where they begin a declaration, or stand in a placement.
name : Name | Frame | Along | Normal | Radius | Turn | From | Toward | About ;

// For speed the compiler reads tokens with compiler/syntax/scanner.cpp, which a test holds to the rules below.

Space : 'space' ;
Unit : 'unit' ;
Param : 'param' ;
Measure : 'measure' ;
Candidate : 'candidate' ;
Construction : 'construction' ;
Point : 'point' ;
Segment : 'segment' ;
Line : 'line' ;
Circle : 'circle' ;
Arc : 'arc' ;
Plane : 'plane' ;
Sphere : 'sphere' ;
Cylinder : 'cylinder' ;
Body : 'body' ;
For : 'for' ;
Shape : 'shape' ;
Import : 'import' ;
Near : 'near' ;
Pi : 'pi' ;
Reserved : 'ellipse' | 'spline' ;

Frame : 'frame' ;
Along : 'along' ;
Normal : 'normal' ;
Radius : 'radius' ;
Turn : 'turn' ;
From : 'from' ;
Toward : 'toward' ;
About : 'about' ;

LeftParen : '(' { ++open_parentheses; } ;
RightParen : ')' { --open_parentheses; } ;
LeftBrace : '{' ;
RightBrace : '}' ;
LeftBracket : '[' ;
RightBracket : ']' ;
Comma : ',' ;
Colon : ':' ;
Semicolon : ';' ;
Equals : '=' ;
AtMost : '<=' | '\u2264' ;
AtLeast : '>=' | '\u2265' ;
Plus : '+' ;
Minus : '-' | '\u2212' | '\u2013' ;
Star : '*' ;
Slash : '/' ;
Percent : '%' ;
Caret : '^' ;
Degree : '\u00B0' ;

Number : ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ([eE] [+\-\u2212\u2013]? [0-9]+)? ;
Name : Word ;
Member : Word ('.' Word)+ ;
Field : ('.' Word)+ ;
Text : '"' ~["\r\n]* '"' ;

Comment : ('#' | '//') ~[\r\n]* -> skip ;
// A statement goes on while a parenthesis is open.
LineEnd : [\r\n] { if (open_parentheses > 0) skip(); } ;
Blank : [ \t\f\u000B\u00A0\u2000-\u200B\u202F\u205F\u3000\uFEFF]+ -> skip ;
Unknown : . ;

fragment Word : Letter (Letter | [0-9])* ;

// Beyond ASCII, a letter is anything but the blocks of punctuation, symbols and private use.
fragment Letter
    : [A-Za-z_]
    | ~( [\u0000-\u00A9\u00AB-\u00B4\u00B6-\u00B9\u00BB-\u00BF\u00D7\u00F7\u02D8-\u02DD]
       | [\u2000-\u20CF\u2116-\u2123\u2150-\u2BFF\u2E00-\u3004\u3008-\u3020]
       | [\uE000-\uF8FF\uFE10-\uFE6F\uFEFF-\uFF20\uFF3B-\uFF40\uFF5B-\uFF65\uFFE0-\uFFFF]
       | [\u{1F000}-\u{1FFFF}\u{E0000}-\u{10FFFF}]
       )
    ;
