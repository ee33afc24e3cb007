# 한국어 보고서와 회사 양식의 예. 기체, 데이터, 요구사항은 모두 예시(illustrative)이다.
format: 1

document:
  number: EX-KOR-001
  title: 무인기 주익과 피치 제어의 안전성
  product: 50 kg급 무인기 (예시, illustrative)
  organisation: 예시 기관
  logo: logo.svg
  marking: 예시 자료 · 인증에 사용할 수 없음
  language: ko
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: 최초 발행.}
  introduction: >
    이 보고서는 복합재 시편의 시험 결과로 날개보의 파손 확률을 구하고, 피치 제어의 결함수와 함께
    STANAG 4703의 목표 안전 수준과 비교한다. 기체와 데이터, 요구사항은 모두 예시로 만든 것이다.
  assumptions:
    - 설계 하중 조건은 비행마다 한 번 발생한다.
    - 두 작동기 중 하나만 작동해도 피치를 제어할 수 있다.

parameters:
  비행시간: {value: 2 h, label: 비행 시간, symbol: t, source: 예시}

analyses:
  목표: {kind: safety_target, title: 목표 안전 수준, basis: STANAG 4703, mtow: 50 kg}
  시편: {kind: allowables, title: 날개보 재료의 허용치, data: 시편.csv}
  날개보:
    kind: safety_factor
    title: 날개보의 안전계수
    factor: 1.45
    stress_cv: 10 %
    strength_cv: =시편.cv
    allowable_ratio: =시편.b_basis / 시편.mean
    target: =목표.catastrophic * 비행시간
  피치:
    kind: fault_tree
    title: 피치 제어 상실의 결함수
    flight_time: =비행시간
    gates:
      피치_제어_상실: {or: [작동기_모두_고장, 비행_컴퓨터_고장]}
      작동기_모두_고장: {and: [왼쪽_작동기_고장, 오른쪽_작동기_고장]}
    events:
      왼쪽_작동기_고장: {rate: 120 FPMH, source: 예시}
      오른쪽_작동기_고장: {rate: 120 FPMH, source: 예시}
      비행_컴퓨터_고장: {rate: 12 FPMH, source: 예시}
  예산:
    kind: safety_budget
    title: 안전성 예산
    target: 목표
    conditions:
      날개보_파손: {severity: catastrophic, probability: =날개보.failure_probability / 비행시간}
      피치_제어_상실: {severity: catastrophic, probability: =피치.rate}

prose: 개요.md

requirements:
  - {id: 안전-1, text: 기체는 목표 안전 수준을 만족해야 한다., source: 예시, means: MC3, criterion: 예산.met}
  - {id: 안전-2, text: 단일 고장으로 피치 제어를 상실해서는 안 된다., source: 예시, means: MC3, criterion: 피치.min_order >= 2}
  - {id: 구조-1, text: 주익은 하중을 견뎌야 한다., source: 예시}
  - {id: 구조-1.1, parent: 구조-1, text: B-기준 압축 강도는 800 MPa 이상이어야 한다., source: 예시, means: MC4, criterion: 시편.b_basis >= 800 MPa}
  - {id: 구조-1.2, parent: 구조-1, text: 주익은 정적 시험에서 극한 하중을 견뎌야 한다., source: 예시, means: MC5}
