// The syntax of .gcs files. docs/language.md gives it a meaning.
//
// The parser sees one statement at a time, which confines an error to its statement. A statement ends at a
// line end or a `;` outside parentheses, after `{`, and on both sides of `}`.
//
// The rules accept more than the language does wherever the model can give a better message: which placement
// suits which kind of entity, and which words are units, functions and relations, is decided there.
// The tree is read through the labels, so that ANTLR need not build lists of children.
grammar Gcs;

statement
    : ( spaceChoice = spaceStatement
      | unitChoice = unitStatement
      | definitionChoice = definition
      | declarationChoice = declaration
      | constraintChoice = constraint
      | RightBrace
      ) EOF
    ;

// The value in `--set NAME=VALUE`.
setting : value = expression EOF ;

spaceStatement : Space count = Number suffix = Name? ;

unitStatement : Unit word = Name ;

definition : keyword = (Param | Measure) declared = name Equals value = expression ;

declaration
    : helper = Construction?
      ( keyword = (Point | Segment | Line | Circle | Arc | Plane | Sphere | Cylinder) declared = name
        ( (Comma others += name)+
        | (LeftParen parts += reference (Comma parts += reference)* RightParen)? place = placement?
        )
      | keyword = Body declared = name place = placement? LeftBrace
      )
    ;

placement
    : exactness = (Near | Equals)
      ( Radius size = expression
      | at = tuple
        ( directionWord = (Along | Normal) direction = tuple
        | Turn rotation = expression (directionWord = About direction = tuple)?
        )?
      )
    ;

// A relation is a call with no `=`.
constraint
    : ( offered = Candidate (label = name Colon)?
      | label = name Colon offered = Candidate?
      )?
      left = expression (Equals right = expression)?
    ;

expression : first = term (operators += (Plus | Minus) rest += term)* ;

term : first = factor (operators += (Star | Slash) rest += factor)* ;

factor
    : sign = (Plus | Minus) operand = factor
    | base = primary (caret = Caret exponent = factor)?
    ;

primary
    : digits = Number suffix = (Name | Degree)?
    | Pi
    | Member
    | word = name arguments = tuple?
    | LeftParen inner = expression RightParen
    ;

tuple : LeftParen items += expression (Comma items += expression)* RightParen ;

reference : name | Member ;

// These words are keywords only in a placement.
name : Name | Along | Normal | Radius | Turn | About ;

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
Near : 'near' ;
Pi : 'pi' ;
Reserved : 'shape' | 'for' | 'import' | 'ellipse' | 'spline' ;

Along : 'along' ;
Normal : 'normal' ;
Radius : 'radius' ;
Turn : 'turn' ;
About : 'about' ;

LeftParen : '(' ;
RightParen : ')' ;
LeftBrace : '{' ;
RightBrace : '}' ;
Comma : ',' ;
Colon : ':' ;
Semicolon : ';' ;
Equals : '=' ;
Plus : '+' ;
Minus : '-' | '\u2212' | '\u2013' ;
Star : '*' ;
Slash : '/' ;
Caret : '^' ;
Degree : '\u00B0' ;

Number : ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ([eE] [+\-\u2212\u2013]? [0-9]+)? ;
Name : Word ;
Member : Word '.' Word ;

Comment : ('#' | '//') ~[\r\n]* -> skip ;
Blank : [ \t\r\n\f\u000B\u00A0\u2000-\u200B\u202F\u205F\u3000\uFEFF]+ -> skip ;
Unknown : . ;

fragment Word : [\p{L}_] [\p{L}\p{M}\p{Nd}_]* ;
