" Made from the compiler's keywords and units by `python -m tests.generated`.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax case match
syntax iskeyword @,48-57,_,173
syntax sync maxlines=1

syntax match railspecName `\v\k+%(['’‘]\k+)*` transparent contains=NONE
syntax match railspecUnit `\v[ \t\u00a0\u202f\u2009]*%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?%([/·⋅]%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?)*%(['’‘]?\k)@!` contained
syntax match railspecNumber `\v%([0-9]{1,3}%([ \u00a0\u202f\u2009][0-9]{3})+[0-9]@!|[0-9]+)%([.,][0-9]+)?%(e[-+]?[0-9]+)?\ze%(\k@!|%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?%([/·⋅]%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?)*%(['’‘]?\k)@!)` nextgroup=railspecUnit
syntax match railspecNumber `\v%([Пп][Кк]|[Pp][Kk])[ \u00a0]?[0-9]+\+[0-9]+%([.,][0-9]+)?|[0-9]+[°º˚][ \u00a0]?[0-9]+%([.,][0-9]+)?['′’ʼ]%([ \u00a0]?[0-9]+%([.,][0-9]+)?%(["″”]|''))?|[0-9]{1,2}:[0-9]{2}%(:[0-9]{2})?`
syntax match railspecKeyword `\v\.@1<!%(transition|longitude|clothoid|latitude|straight|vertical|bearing|between|culvert|formula|neutral|require|station|beyond|bridge|helper|length|radius|report|ruling|tunnel|wagons|window|within|after|angle|break|cargo|curve|empty|fixed|limit|north|point|right|sheet|until|waive|cant|east|from|left|like|load|rock|stop|zone|and|arc|for|let|row|use|at|by|in|of|to)%(['’‘]?\k)@!`
syntax match railspecLabel `\v\[%(%(\k|\))\s*\[)@20<=%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?%([/·⋅]%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?)*%(['’‘]?\k)@!\]` contains=railspecUnit
syntax match railspecAttribute `\v\k+%(['’‘]\k+)*\ze\s*%(\=\=@!|\[%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?%([/·⋅]%(%(permille|промилле|percent|проміле|кВтгод|years|років|MUAH|days|degC|kUAH|year|град|доба|доби|добу|кВтч|роки|UAH|daN|day|deg|kWh|kgf|kph|min|rad|sec|tkm|МДж|год|грн|даН|діб|кВт|кгс|лет|мин|рад|рік|сек|сут|ткм|MJ|Mt|cm|ha|kA|kN|kV|kW|kg|km|mm|tf|°C|°С|ºC|ºС|˚C|˚С|Мт|га|кА|кВ|кН|кг|км|мм|см|тс|хв|A|N|V|d|h|m|s|t|º|А|В|Н|м|с|т|ч)|[℃‰%°˚])%(\^?[23]|[²³])?)*%(['’‘]?\k)@!\])`
syntax match railspecDeclared `\v\k+%(['’‘]\k+)*` contained
syntax match railspecKind `\v%(^|;@1<=)\s*%(comparison|locomotive|suburban|section|method|prices|report|frost|norms|route|train|wagon|line|run)\ze\s+%(\k|["«“„])` nextgroup=railspecDeclared skipwhite
syntax match railspecString `\v"%(\\.|[^"\\])*"|«%([^«»]|«[^«»]*»)*»|["“”„][^"“”]*["“”]`
syntax match railspecComment `\v#.*` contains=@Spell

highlight default link railspecComment Comment
highlight default link railspecString String
highlight default link railspecKeyword Keyword
highlight default link railspecKind Structure
highlight default link railspecDeclared Function
highlight default link railspecAttribute Identifier
highlight default link railspecNumber Number
highlight default link railspecUnit Special

let b:current_syntax = 'railspec'
