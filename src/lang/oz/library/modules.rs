//! The modules, and the names of Mozart's library that are left out.

/// Each module has the entries named `Module.member`, and the aliases listed here. `member` stands
/// for the entry `Member`, and `member=Name` for any other.
const MODULES: &[(&str, &str)] = &[
    ("System", "show print"),
    ("Browser", "browse"),
    ("Inspector", "inspect"),
    ("Application", ""),
    ("OS", "time=Time.time"),
    ("Property", ""),
    ("Module", ""),
    ("Functor", ""),
    (
        "List",
        "length reverse append flatten nth member map filter forAll all some sort merge foldL foldR \
         foldLTail foldRTail forAllTail allTail is=IsList make=MakeList",
    ),
    ("String", "is=IsString toInt=StringToInt toFloat=StringToFloat toAtom=StringToAtom"),
    ("VirtualString", "is=IsVirtualString"),
    ("Char", "is=IsChar"),
    ("Atom", "is=IsAtom toString=AtomToString"),
    ("Name", "is=IsName new=NewName"),
    ("Literal", "is=IsLiteral"),
    ("Unit", "is=IsUnit"),
    ("Bool", "is=IsBool not and or"),
    ("Int", "is=IsInt isNat isOdd isEven toFloat=IntToFloat toString=IntToString"),
    ("Number", "is=IsNumber abs pow"),
    (
        "Float",
        "is=IsFloat toInt=FloatToInt toString=FloatToString sqrt sin cos tan asin acos atan atan2 \
         exp log floor ceil round",
    ),
    ("Record", "is=IsRecord label arity width adjoin adjoinAt adjoinList make=MakeRecord"),
    ("Tuple", "is=IsTuple make=MakeTuple"),
    ("Procedure", "is=IsProcedure arity=ProcedureArity"),
    (
        "Value",
        "hasFeature condSelect isDet isFree isFuture isFailed isKinded isNeeded max min wait waitOr \
         waitNeeded byNeed byNeedFuture byNeedFail=Value.failed \\==differ",
    ),
    ("Exception", "raise"),
    ("Cell", "is=IsCell new=NewCell access assign exchange"),
    ("Port", "is=IsPort new=NewPort send"),
    ("Array", "is=IsArray new=NewArray get put"),
    ("Dictionary", "is=IsDictionary new=NewDictionary"),
    ("Chunk", "is=IsChunk new=NewChunk"),
    ("Lock", "is=IsLock new=NewLock"),
    ("Class", "is=IsClass"),
    ("Object", "is=IsObject new base=BaseObject"),
    ("Thread", "is=IsThread"),
    ("Loop", "for forThread"),
    ("Time", "delay alarm"),
];

const LEFT_OUT: &[(&str, &str)] = &[
    (
        "constraints and search",
        "FD FS Search SearchOne SearchAll SearchBest Explorer ExploreOne ExploreAll ExploreBest \
         Space Schedule RecordC Combinator",
    ),
    ("windows", "QTk Tk TkTools Panel"),
    ("files", "Open Pickle Resolve URL"),
    ("distribution and the compiler's modules", "Connection Remote Fault Compiler"),
    ("bit strings, byte strings and bit arrays", "BitArray BitString ByteString"),
    ("weak dictionaries and finalization", "NewWeakDictionary WeakDictionary Finalize"),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(name, _)| *name)
}

/// Each feature of a module, with the name of its entry.
pub fn members(module: &str) -> Vec<(&'static str, String)> {
    let own = super::names()
        .filter_map(|name| Some((name.strip_prefix(module)?.strip_prefix('.')?, name.to_owned())));
    let listed = MODULES.iter().filter(|(name, _)| *name == module);
    let aliases =
        listed.flat_map(|(_, aliases)| aliases.split_whitespace()).map(|alias| {
            match alias.rsplit_once('=') {
                Some((member, name)) => (member, name.to_owned()),
                None => (alias, alias[..1].to_uppercase() + &alias[1..]),
            }
        });
    own.chain(aliases).collect()
}

/// The feature that a name belongs to, if Mozart has it and Denota does not.
pub fn left_out(name: &str) -> Option<&'static str> {
    let has_name = |names: &str| names.split_whitespace().any(|known| known == name);
    LEFT_OUT.iter().find(|(_, names)| has_name(names)).map(|(feature, _)| *feature)
}
