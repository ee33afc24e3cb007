"""Whether text that decodes as CP949 is Korean.

Chinese in GBK and Japanese in EUC-JP use the same bytes. Read as CP949 they give syllables at
random, mixed with Hanja, while Korean keeps to about 900 of the 2,350 syllables.
"""

import re

_EVERYDAY = frozenset(
    "가각간갇갈감갑값갓갔강갖같갚개객갭갱거걱건걷걸검겁것겉게겐겔겠겨격겪견결겸겹겼경곁계고곡곤곧골곰곱곳공"
    "과곽관괄광괘괜괴굉교구국군굳굴굵굽궁권궤귀규균그극근글긁금급긋긍기긴길김깃깅깊까깎깐깔깜깝깨꺼꺾껍껏께"
    "껴꼬꼭꼴꼼꼽꽂꽃꽉꽤꾸꾼꿀꿈뀌뀐끄끈끊끌끔끗끝끼낀낄낌나낙난날낡남납났낭낮낱내낸낼냄냅냈냉냐냥너넌널"
    "넓넘넣네넥넬넷녀년념녕노녹논놀놈농높놓뇌뇨누눈눌뉴느는늘늄능늦늬니닉닌닐님닙닛닝다닥닦단닫달닭닮닳담답"
    "닷당닿대댐더덕던덜덤덧덩덮데덱덴델도독돈돌돔돕동돼됐되된될됨됩두둑둔둘둠둡둥뒤뒷듀드득든듣들듬듭듯등디"
    "딘딜딥딧딩따딱딸땀땅때땜떠떤떨떻떼또똑뚜뚫뛰뜨뜬뜯뜻띄띠라락란랄람랍랑래랙랜램랩랫랬략량러럭런럴럼럽렀"
    "렇레렉렌렐렘렛려력련렬렴렵렷렸령례로록론롤롬롭롯롱뢰료룡루룩룬룰룸룹류륙륜률륨르른를름릅릇릉리릭린릴림"
    "립릿링마막만많말맑맘맙맛망맞맡매맥맨맵맷맹맺머먹먼멀멈멋멍메멘멜멤며면멸명몇모목몫몬몰몸몹못몽묘무묵묶"
    "문묻물뭉뭐뮬므미믹민믿밀밍및밑바박밖반받발밝밟밤밥방밭배백밴밸뱅버벅번벌범법벗벙베벡벤벨벳벼벽변별볍병"
    "볕보복본볼봄봅봇봉봐봤부북분불붉붐붓붕붙뷰브븐블비빅빈빌빔빗빙빛빠빨빼뺀뻗뼈뽑뿌뿐쁘쁜쁨삐사삭산살삶삼"
    "삽상새색샌샘생샤샵샷섀서석섞선설섬섭섯성세섹센셀셈셉셋셔션셜셨셰셸소속손솔솜솟송쇄쇠쇼숏수숙순술숨숫쉬"
    "쉴쉼쉽슈슐스슨슬슴습슷승시식신실싫심십싱싶싸싼쌀쌍쌓써썼쏘쏟쏠쐐쓰쓴쓸씀씌씨씩씬씰씻아악안앉않알암압앗"
    "았앙앞애액앤앨앰앱앵야약얇양얕얘어억언얹얻얼엄업없엇었엉에엑엔엘엠여역엮연열염엽였영옆예옐옛오옥온올옮"
    "옳옴옵옷옹와완왔왕왜외왼요욕용우욱운울움웃웅워원월웠웨웬웰웹위윈윌윗윙유육윤율융으은을음응의이익인일읽"
    "잃임입잇있잉잊잎자작잔잘잠잡장잦재잭쟁저적전절젊점접정젖제젝젠젤젯져졌조족존졸좀좁종좋좌죄죠주죽준줄줌"
    "줍중줘쥐쥬즈즉즌즐즘증지직진질짐집짓징짖짙짜짝짧째쪽쭉찌찍찢차착찬찮찰참창찾채책챔챙처척천철첨첩첫청체"
    "첸쳐쳤초촉촌총촬최추축춘출춤충춰취츠측츰층치칙친칠침칩칫칭카칸칼캐캔캘캠캡커컨컬컴컵컷케켈켓켜켠켤켰코"
    "콕콘콜콤콩쾌쿠쿨쿼퀀퀴퀵큐크큰클큼큽키킥킨킬킴킵킷킹타탁탄탈탐탑탓탕태택탠탬탭탱터턱턴털텀텅테텍텐텔템"
    "토톡톤톨톰톱통퇴투툴튀튜튬트특튼틀틈티틱틴틸팀팁팅파팍판팔팜팝패팩팬팽퍼펀펄펌페펙펜펠펴편펼평폐포폭폰"
    "폴폼표푸푼풀품풋풍퓨퓰프픈플픔피픽핀필핍핏핑하학한할함합핫항해핵핸햇했행향허헌헐험헤헥헨헬헷혀혁현혈혐"
    "협혔형혜호혹혼홀홈홉홍화확환활황회획횟횡효후훈훌훨훼휘휜휠휨휴흐흑흔흘흙흠흡흥흩희흰히힌힐힘힙"
)
# What the usual signs of a Chinese or Japanese table become. Each is a sign in Korean too.
_LOOK_ALIKES = frozenset(
    "℃°±×÷≤≥≈μΩφΦαβσΔ".encode("gbk").decode("cp949", "ignore")
    + "℃°±×".encode("euc_jp").decode("cp949", "ignore")
) - frozenset("℃°±×")
_HANJA = "\u4e00-\u9fff\uf900-\ufaff"
_MOST_RARE = 0.2  # of the different letters; about three in four are rare in Chinese


def spells_korean(text: str) -> bool:
    """Whether its letters are those of Korean, or it has none and its signs are not in doubt."""
    text = re.sub(rf"(?<=[가-힣]) ?\([{_HANJA}]+\)", "", text)  # a word's Hanja, in brackets
    letters = set(re.findall(f"[가-힣ㄱ-ㆌ{_HANJA}]", text)) - set("ㅇㄱㄴㄷㅁ")  # marks and shapes
    if not letters:
        return _LOOK_ALIKES.isdisjoint(text)
    return len(letters - _EVERYDAY) <= _MOST_RARE * len(letters)
