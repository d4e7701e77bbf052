% Classes and objects.
%
% A class is a chunk around a function that gives its description. That has three tables: methods,
% attributes and features. A table is a record from a member's name to Owner#Definition, where
% Owner is a name for the class that defined the member. A method is a procedure of an object and
% a message. An attribute or a feature is given(X) if the class gives its value, and otherwise free.
%
% An object is a chunk with its features, around object(Dispatch attributes:Cells 'lock':Lock).
% Calling the object calls Dispatch.

% What `class ... end` is translated to. The members are lists of Name#Definition.
fun {`class.new` Parents Properties Attributes Features Methods}
   Inherited = {Map Parents `class.parent`}
   Owner = {NewName}
   fun {Table Kind Own} {`class.table` {Map Inherited fun {$ P} P.Kind end} Owner Own} end
   Description = description(
      methods:{Table methods Methods}
      attributes:{Table attributes Attributes}
      features:{Table features Features}
      locking:{Member locking Properties} orelse {Some Inherited fun {$ P} P.locking end}
      final:{Member final Properties})
in
   if {All Properties fun {$ P} {Member P [locking final sited]} end} then skip
   else {`Exception.raiseError` object(illegalProp Properties)}
   end
   {`class.wrap` fun {$} Description end}
end

fun {`class.describe` C}
   {{`class.inside` C}}
end

% BaseObject has one method, which does nothing.
fun {`class.describeBase`}
   description(methods:table(noop:base#proc {$ _ _} skip end) attributes:table features:table
               locking:false final:false)
end

proc {`class.parent` C Description}
   if {IsClass C} then Description = {`class.describe` C}
   else {`Exception.raiseError` object(inheritanceFromNonClass C)}
   end
   if Description.final then {`Exception.raiseError` object(final C)} end
end

% A class's own members override those of its parents. Two parents may pass on the same member
% only if both have it from the same class.
fun {`class.table` ParentTables Owner Members}
   Own = {AdjoinList table {Map Members fun {$ Name#Definition} Name#(Owner#Definition) end}}
   Inherited = {FoldL ParentTables Adjoin table}
in
   for Table in ParentTables do
      for Name in {Arity Table} do
         if {HasFeature Own Name} orelse Table.Name.1 == Inherited.Name.1 then skip
         else {`Exception.raiseError` object(conflicts Name)}
         end
      end
   end
   {Adjoin Inherited Own}
end

% Runs the method that the class has for the message. This is the static call C,Message, and a
% call of an object is the same with the object's own class.
proc {`class.apply` C Self Message}
   Methods = {`class.describe` C}.methods
in
   case {CondSelect Methods {Label Message} none}
   of _#Method then {Method Self Message}
   elsecase {CondSelect Methods otherwise none}
   of _#Method then {Method Self otherwise(Message)}
   else {`Exception.raiseError` object(lookup C Message)}
   end
end

fun {New C Message}
   Description = {`class.describe` C}
   fun {Start _#Definition} case Definition of given(X) then X else _ end end
   Cells = {`Record.map` Description.attributes fun {$ A} {NewCell {Start A}} end}
   Lock = if Description.locking then {NewLock} else none end
   proc {Dispatch Message} {`class.apply` C Self Message} end
   Self = {`object.wrap` {`Record.map` Description.features Start}
           object(Dispatch attributes:Cells 'lock':Lock)}
in
   {Self Message}
   Self
end

% The operand of @ or := in a method: the name of an attribute, or else a cell.
proc {`object.cell` Self X Cell}
   if {IsLiteral X} orelse {IsInt X} then
      case {CondSelect {`object.inside` Self}.attributes X none}
      of none then {`Exception.raiseError` object('@' Self X)}
      [] Found then Cell = Found
      end
   else Cell = X
   end
end

proc {`object.lock` Self Lock}
   case {`object.inside` Self}.'lock'
   of none then {`Exception.raiseError` object(locking Self)}
   [] Found then Lock = Found
   end
end

% The message, with a new variable for an optional argument that it lacks.
fun {`object.complete` Message Feature}
   if {HasFeature Message Feature} then Message else {AdjoinAt Message Feature _} end
end

proc {`object.refuse` Message}
   {`Exception.raiseError` object(arityMismatch Message)}
end
