declare
class Shape from BaseObject
   attr size:1
   feat sides kind:shape
   meth area($) @size end
   meth report {Show {self area($)}#Shape,area($)} end
end
class Square from Shape meth area($) Shape,area($) * @size end end
class Named from BaseObject
   attr name
   meth name(N) name := N end
end
class Tile from Square Named
   attr size:3
   meth init(N) Named,name(N) self.sides = 4 end
   meth later($) proc {$} {Show @name} end end
end
T = {New Tile init(slate)}
in
{T report}                                    % expect: 9#3
{T noop}
{{T later($)}}                                % expect: slate
{Show T.sides#T.kind#{HasFeature T size}}     % expect: 4#shape#false
{Show {IsDet {New Tile noop}.sides}}          % expect: false
_ = class $ from Square Shape end             % expect error: class
% expect message: two parents define `area`
