// The syntax of .gcs files. docs/language.md gives it a meaning.
//
// `file` is the whole syntax. The compiler gives the parser one `statement` at a time instead, which confines
// an error to its statement; a test holds the two readings to each other. The compiler also limits the size of
// a file and the depth of an expression.
//
// The rules accept more than the language does wherever the model can give a better message: which placement
// suits which kind of entity, and which words are units, functions and relations, is decided there.
// The compiler reads the tree through the labels, so that ANTLR need not build lists of children.
grammar Gcs;

@lexer::members { int open_parentheses = 0; }

file : stretch (separator stretch)* EOF ;

// What stands between two separators. A brace ends a statement as a separator does.
stretch : body* (spaceStatement | unitStatement | definition | entityStatement | constraint)? ;

body : Construction? bodyHead entityStatement? (separator entityStatement?)* RightBrace ;

entityStatement : Construction? entity ;

separator : LineEnd | Semicolon ;

// A part of a file as the compiler cuts it: at each separator, after `{`, and on both sides of `}`.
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

declaration : helper = Construction? (entityChoice = entity | bodyChoice = bodyHead) ;

entity
    : (Point | Segment | Line | Circle | Arc | Plane | Sphere | Cylinder) declared = name
      ( (Comma others += name)+
      | (LeftParen parts += reference (Comma parts += reference)* RightParen)? place = placement?
      )
    ;

bodyHead : Body declared = name place = placement? LineEnd* LeftBrace ;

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

LeftParen : '(' { ++open_parentheses; } ;
RightParen : ')' { --open_parentheses; } ;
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
