% What the features of `for` are translated to. Loop is the loop as a procedure, which is given the
% procedures that its features name. Default is given(X) or none.

% break: and continue:
proc {`loop.leavable` Loop}
   Leaving = {NewName}
in
   try {Loop proc {$} raise Leaving end end} catch !Leaving then skip end
end

fun {`loop.return` Loop}
   Returning = {NewName}
in
   try {Loop proc {$ X} raise Returning#X end end} catch !Returning#X then X end
end

proc {`loop.default` Default Result}
   case Default of given(X) then Result = X
   else {`Exception.raiseError` 'for'(noDefaultValue)}
   end
end

% Replaces the content X of a cell with {F X}, even if several threads do so at once.
proc {`loop.update` C F}
   Old New
in
   {Exchange C Old New}
   New = {F Old}
end

fun {`loop.list` Loop _}
   Start
   First = {NewCell Start}
   End = {NewCell Start}
   proc {AppendAll Xs} Rest in {Exchange End $ Rest} = {Append Xs Rest} end
in
   {Loop adders(collect:proc {$ X} {AppendAll [X]} end
                append:AppendAll
                prepend:proc {$ Xs} {`loop.update` First fun {$ Ys} {Append Xs Ys} end} end)}
   @End = nil
   @First
end

% The loop runs in a thread of its own, and waits after each item until the next is needed.
proc {`loop.lazyList` Loop _ Items}
   End = {NewCell Items}
   proc {Yield X} Rest in {Exchange End $ Rest} = X|Rest {WaitNeeded Rest} end
   proc {YieldAll Xs} {ForAll Xs Yield} end
in
   thread
      {WaitNeeded Items}
      {Loop adders(collect:Yield append:YieldAll yield:Yield yieldAppend:YieldAll)}
      @End = nil
   end
end

fun {`loop.sum` Loop _}
   Total = {NewCell 0}
in
   {Loop adders(sum:proc {$ N} {`loop.update` Total fun {$ Old} Old + N end} end)}
   @Total
end

fun {`loop.product` Loop _}
   Total = {NewCell 1}
in
   {Loop adders(multiply:proc {$ N} {`loop.update` Total fun {$ Old} Old * N end} end)}
   @Total
end

fun {`loop.count` Loop _}
   proc {Counting Adders} {Loop adders(count:proc {$ B} if B then {Adders.sum 1} end end)} end
in
   {`loop.sum` Counting none}
end

fun {`loop.best` Loop Default}
   Best = {NewCell none}
   proc {Offer Choose X}
      {`loop.update` Best fun {$ Old} given(case Old of given(Y) then {Choose X Y} else X end) end}
   end
in
   {Loop adders(minimize:proc {$ X} {Offer Min X} end maximize:proc {$ X} {Offer Max X} end)}
   {`loop.default` case @Best of none then Default else @Best end}
end

% X from F: the results of F, until it raises an exception that is not an error or a failure.
fun lazy {`loop.results` F}
   Next = try given({F})
          catch E then
             case E of error(...) then {`Value.failed` E}
             [] failure(...) then {`Value.failed` E}
             else none
             end
          end
in
   if {IsFailed Next} then Next
   elsecase Next of given(X) then X|{`loop.results` F}
   else nil
   end
end
