declare X View = !!X Alias Bad = {Value.failed spoilt}
Alias = View
X = Alias
{Show {Map [X View Alias Bad] Value.status}}   % expect: [free future future failed]
X = 3
{Show View + Alias}                            % expect: 6
for Use in [proc {$} _ = Bad + 1 end proc {$} _ = f(Bad) == f(1) end proc {$} Bad = 1 end] do
   try {Use} catch E then {Print E} end
end
{Show ''}                                      % expect: spoiltspoiltspoilt''
declare Y Z = !!Y in Z = 1                     % expect suspended
% expect message: this binding of a read-only view waits
