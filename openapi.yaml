# Generated from the schemas by `make openapi`.
openapi: 3.1.0
info:
  description: 'Designs disassembly lines: which parts to remove, whether for reuse or recycling, and
    at which station.


    Post a request to `/v1/jobs`, then read the job with `?wait=` until it ends. Every plan has passed
    an independent checker, and `optimal` and `infeasible` are said only with a proof. The method follows
    Hezer and Kara (2022), doi:10.28948/ngmuh.975730.


    Every answer has the header `DLBP-Version`. One that ignored a query parameter lists it in `Ignored-Parameters`.

    '
  title: dlbp
  version: 1.4.0
servers:
- url: .
  description: Where this document is served, which may be under a path.
security:
- apiKey: []
- {}
tags:
- name: Jobs
  description: Each job designs one line.
- name: Outputs
  description: A job's result for people. A running job gives its best so far.
- name: Imports
  description: Task tables and workbooks.
- name: Exports
  description: Requests as files.
- name: Evaluations
  description: Checks of a given line.
- name: Examples
  description: Requests to try.
- name: Fields
  description: What an instance can hold.
- name: Health
  description: For load balancers and monitors.
- name: Metrics
  description: For Prometheus.
paths:
  /v1/jobs:
    post:
      responses:
        '202':
          description: The job is stored. With `wait`, it may have ended already.
          headers:
            Location:
              description: Where to poll.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AcceptedJob'
        '400':
          description: The body is not JSON, or has a duplicate key, NaN or too deep a nesting.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not sent as `application/json`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request is not valid, and `errors` says why; or its key was used for another.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: This caller has too many jobs waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Submit a request
      tags:
      - Jobs
      operationId: submitJob
      parameters:
      - name: Idempotency-Key
        in: header
        description: 'Makes a retry safe: the same key and request return the same job, until it is removed.'
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
      - in: query
        name: volume
        description: A number. The products that arrive per period, all products together. A task then
          handles its quantity in each.
        schema:
          type: string
        required: false
      - in: query
        name: working_time
        description: A number. How long the line works per period, in the unit of the task times. With
          the volume, it sets the cycle time.
        schema:
          type: string
        required: false
      - in: query
        name: cycle_time
        description: A number. No station's load exceeds it. It is needed unless there are goals, or a
          volume and a working time.
        schema:
          type: string
        required: false
      - in: query
        name: station_cost
        description: A number. The cost of each station, per period and for each of its workers.
        schema:
          type: string
        required: false
      - in: query
        name: transport_cost
        description: A number. The cost of each part left in and of each subassembly left whole, per period.
        schema:
          type: string
        required: false
      - in: query
        name: max_stations
        description: A number. The most stations there is room for.
        schema:
          type: string
        required: false
      - in: query
        name: max_workers
        description: A number. The most workers at one station. They take products in turn.
        schema:
          type: string
        required: false
      - in: query
        name: changeover_time
        description: A number. The time between two steps of a station that have different setups, unless
          the pair has a time of its own.
        schema:
          type: string
        required: false
      - in: query
        name: confidence
        description: 'A number. Where times have a spread: how surely each station finishes in time, from
          0.5 to 1.'
        schema:
          type: string
        required: false
      - in: query
        name: layout
        description: The line is straight; or u, where a station works on the way in and on the way out;
          or two_sided, where two stations work on the product at once; or parallel, where each product
          has a line and neighbours share stations.
        schema:
          type: string
          enum:
          - straight
          - u
          - two_sided
          - parallel
        required: false
      - in: query
        name: mix
        description: 'With several products: whether each must fit the cycle time, or the average one.'
        schema:
          type: string
          enum:
          - each
          - average
        required: false
      - in: query
        name: name
        description: A label for the job.
        schema:
          type: string
        required: false
      - in: query
        name: product
        description: Each product, with its share.
        schema:
          type: array
          items:
            type: string
            description: '`ID:SHARE`'
        required: false
        explode: true
        style: form
      - in: query
        name: goal
        description: Each goal, in order.
        schema:
          type: array
          items:
            type: string
            description: '`METRIC[:TARGET[:LIMIT]][,priority=P][,weight=W]`'
        required: false
        explode: true
        style: form
      - in: query
        name: model
        description: By default it follows from the goals and their limits.
        schema:
          type: string
          enum:
          - base
          - gp
          - fgp
        required: false
      - in: query
        name: analysis
        schema:
          type: string
          enum:
          - plan
          - priority_orders
          - frontier
          - what_if
        required: false
      - in: query
        name: vary
        description: Asks what if, as in `cycle_time=120..180`, `prices=-10%,10%` or `layout`.
        schema:
          type: array
          items:
            type: string
            description: '`SETTING=VALUES`'
        required: false
        explode: true
        style: form
      - in: query
        name: time_limit
        description: Seconds.
        schema:
          type: string
        required: false
      - in: query
        name: tie_break
        schema:
          type: string
          enum:
          - profit
          - recycled
          - cycle_time
          - stations
          - reused
          - operating_cost
          - moves
          - tools
          - workers
          - positions
          - exposure
        required: false
      - in: query
        name: wait
        description: Hold the answer until the job ends, or for this many seconds.
        schema:
          type: number
          default: 0.0
          minimum: 0.0
          maximum: 3600.0
        required: false
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Request'
            examples:
              battery-pack:
                summary: battery-pack
                description: A vehicle's battery pack in two variants, at 500 packs a month, with quantities,
                  orientations and the share of each part that is fit for reuse. The figures are made
                  up.
                value:
                  name: Battery pack
                  model: base
                  instance:
                    units:
                      currency: EUR
                      time: s
                      period: month
                      mass: kg
                    volume: 500
                    working_time: 504000
                    station_cost: 6500
                    transport_cost: 1500
                    changeover_time: 40
                    products:
                    - id: standard
                      share: 60
                    - id: long range
                      share: 40
                    tasks:
                    - id: isolate
                      name: Isolate and check the voltage
                      hazardous: true
                      required: true
                      setup: front
                      urgency: 10
                      actions:
                        work:
                          time: 420
                          cost: 4
                          cost_per: piece
                    - id: coolant
                      name: Coolant
                      weight: 6
                      hazardous: true
                      required: true
                      setup: underside
                      actions:
                        disposal:
                          time: 360
                          revenue: -0.8
                    - id: screws
                      name: Lid screws
                      quantity: 48
                      weight: 0.012
                      setup: top
                      actions:
                        destructive:
                          time: 9
                          revenue: 0.3
                      products:
                        standard: {}
                        long range:
                          quantity: 56
                    - id: lid
                      name: Lid
                      weight: 14
                      recyclable_fraction: 0.95
                      after_all:
                      - screws
                      setup: top
                      actions:
                        destructive:
                          time: 150
                          revenue: 1.4
                          cost: 1
                          cost_per: piece
                    - id: seal
                      name: Lid seal
                      weight: 0.6
                      after_all:
                      - lid
                      setup: top
                      actions:
                        disposal:
                          time: 110
                          revenue: -0.4
                    - id: busbars
                      name: Busbars
                      quantity: 9
                      weight: 0.35
                      recyclable_fraction: 0.9
                      hazardous: true
                      after_all:
                      - lid
                      - isolate
                      setup: top
                      actions:
                        destructive:
                          time: 40
                          revenue: 6.5
                      products:
                        standard: {}
                        long range:
                          quantity: 11
                    - id: harness
                      name: Sensor harness
                      weight: 2.4
                      recyclable_fraction: 0.6
                      after_all:
                      - busbars
                      setup: top
                      actions:
                        destructive:
                          time: 260
                          revenue: 2.2
                    - id: bms
                      name: Battery controller
                      demand: 250
                      weight: 1.1
                      recyclable_fraction: 0.5
                      after_all:
                      - harness
                      setup: front
                      actions:
                        non_destructive:
                          time: 380
                          revenue: 95
                          cost: 12
                          cost_per: piece
                          success_rate: 0.8
                          fallback: destructive
                        destructive:
                          time: 90
                          revenue: 7
                    - id: junction
                      name: Junction box
                      demand: 200
                      weight: 5.5
                      recyclable_fraction: 0.7
                      after_all:
                      - busbars
                      setup: front
                      actions:
                        non_destructive:
                          time: 540
                          revenue: 120
                          cost: 15
                          cost_per: piece
                          success_rate: 0.6
                          fallback: destructive
                        destructive:
                          time: 160
                          revenue: 2.5
                    - id: booster
                      name: Voltage booster
                      weight: 3.2
                      recyclable_fraction: 0.7
                      after_all:
                      - harness
                      setup: front
                      actions:
                        non_destructive:
                          time: 240
                          revenue: 140
                          cost: 10
                          cost_per: piece
                          success_rate: 0.75
                          fallback: destructive
                        destructive:
                          time: 100
                          revenue: 3
                      products:
                        long range: {}
                    - id: bolts
                      name: Module bolts
                      quantity: 32
                      weight: 0.04
                      after_all:
                      - harness
                      setup: top
                      actions:
                        destructive:
                          time: 11
                          revenue: 0.3
                      products:
                        standard: {}
                        long range:
                          quantity: 40
                    - id: module
                      name: Module
                      weight: 28
                      recyclable_fraction: 0.6
                      quantity: 8
                      hazardous: true
                      divisible: true
                      after_all:
                      - bolts
                      - coolant
                      setup: top
                      actions:
                        non_destructive:
                          time: 310
                          revenue: 160
                          cost: 22
                          cost_per: piece
                          success_rate: 0.7
                          fallback: destructive
                        destructive:
                          time: 95
                          revenue: 2.4
                          cost: 3
                          cost_per: piece
                    - id: extra
                      name: Extra module
                      weight: 28
                      recyclable_fraction: 0.6
                      quantity: 2
                      hazardous: true
                      divisible: true
                      after_all:
                      - bolts
                      - coolant
                      setup: top
                      actions:
                        non_destructive:
                          time: 310
                          revenue: 160
                          cost: 22
                          cost_per: piece
                          success_rate: 0.7
                          fallback: destructive
                        destructive:
                          time: 95
                          revenue: 2.4
                          cost: 3
                          cost_per: piece
                      products:
                        long range: {}
                    - id: plate
                      name: Cooling plate
                      weight: 7
                      recyclable_fraction: 0.95
                      quantity: 2
                      after_all:
                      - module
                      - extra
                      setup: underside
                      actions:
                        non_destructive:
                          time: 560
                          revenue: 38
                          cost: 4
                          cost_per: piece
                          success_rate: 0.65
                          fallback: destructive
                        destructive:
                          time: 130
                          revenue: 1.4
                    - id: foam
                      name: Gap filler
                      weight: 3
                      after_all:
                      - plate
                      setup: top
                      actions:
                        disposal:
                          time: 600
                          revenue: -0.4
                    - id: tray
                      name: Tray
                      weight: 48
                      recyclable_fraction: 0.95
                      after_all:
                      - plate
                      - junction
                      - bms
                      - booster
                      actions:
                        destructive:
                          time: 240
                          revenue: 1.4
                          cost: 2
                          cost_per: piece
              paper-base:
                summary: paper-base
                description: The most profit at a cycle time of 12, which is our choice. The eight tasks
                  of Hezer and Kara (2022), Table 1. The precedence graph is our reconstruction, not the
                  paper's figure.
                value:
                  name: paper-base
                  model: base
                  instance:
                    station_cost: 2500
                    transport_cost: 850
                    tasks:
                    - id: '1'
                      demand: 620
                      weight: 0.8
                      recyclable_fraction: 1
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 18
                          cost: 2080
                        destructive:
                          time: 7
                          revenue: 12
                          cost: 1440
                    - id: '2'
                      demand: 585
                      weight: 0.6
                      recyclable_fraction: 0.9
                      actions:
                        destructive:
                          time: 8
                          revenue: 11
                          cost: 1120
                      after_all:
                      - '1'
                    - id: '3'
                      demand: 420
                      actions:
                        non_destructive:
                          time: 6
                          revenue: 13
                          cost: 2060
                      after_all:
                      - '2'
                    - id: '4'
                      hazardous: true
                      actions:
                        destructive:
                          time: 10
                          cost: 2240
                      after_all:
                      - '2'
                    - id: '5'
                      demand: 760
                      weight: 0.8
                      recyclable_fraction: 1
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 14
                          cost: 1760
                        destructive:
                          time: 8
                          revenue: 8
                          cost: 960
                      after_all:
                      - '3'
                      - '4'
                    - id: '6'
                      demand: 800
                      weight: 0.9
                      recyclable_fraction: 0.7
                      actions:
                        destructive:
                          time: 7
                          revenue: 11
                          cost: 1140
                      after_all:
                      - '4'
                    - id: '7'
                      demand: 210
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 8
                          cost: 2100
                      after_any:
                      - '5'
                      - '6'
                    - id: '8'
                      demand: 160
                      weight: 0.7
                      recyclable_fraction: 0.8
                      actions:
                        destructive:
                          time: 6
                          revenue: 10
                          cost: 960
                      after_all:
                      - '5'
                    cycle_time: 12
              paper-gp:
                summary: paper-gp
                description: Precise goals on profit, recycled mass and cycle time. The eight tasks of
                  Hezer and Kara (2022), Table 1. The precedence graph is our reconstruction, not the
                  paper's figure.
                value:
                  name: paper-gp
                  model: gp
                  instance:
                    station_cost: 2500
                    transport_cost: 850
                    tasks:
                    - id: '1'
                      demand: 620
                      weight: 0.8
                      recyclable_fraction: 1
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 18
                          cost: 2080
                        destructive:
                          time: 7
                          revenue: 12
                          cost: 1440
                    - id: '2'
                      demand: 585
                      weight: 0.6
                      recyclable_fraction: 0.9
                      actions:
                        destructive:
                          time: 8
                          revenue: 11
                          cost: 1120
                      after_all:
                      - '1'
                    - id: '3'
                      demand: 420
                      actions:
                        non_destructive:
                          time: 6
                          revenue: 13
                          cost: 2060
                      after_all:
                      - '2'
                    - id: '4'
                      hazardous: true
                      actions:
                        destructive:
                          time: 10
                          cost: 2240
                      after_all:
                      - '2'
                    - id: '5'
                      demand: 760
                      weight: 0.8
                      recyclable_fraction: 1
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 14
                          cost: 1760
                        destructive:
                          time: 8
                          revenue: 8
                          cost: 960
                      after_all:
                      - '3'
                      - '4'
                    - id: '6'
                      demand: 800
                      weight: 0.9
                      recyclable_fraction: 0.7
                      actions:
                        destructive:
                          time: 7
                          revenue: 11
                          cost: 1140
                      after_all:
                      - '4'
                    - id: '7'
                      demand: 210
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 8
                          cost: 2100
                      after_any:
                      - '5'
                      - '6'
                    - id: '8'
                      demand: 160
                      weight: 0.7
                      recyclable_fraction: 0.8
                      actions:
                        destructive:
                          time: 6
                          revenue: 10
                          cost: 960
                      after_all:
                      - '5'
                  goals:
                  - metric: profit
                    target: 6000
                  - metric: recycled
                    target: 1200
                  - metric: cycle_time
                    target: 12
              paper-fgp:
                summary: paper-fgp
                description: Goals with worst acceptable values, on profit, recycled mass and cycle time.
                  The eight tasks of Hezer and Kara (2022), Table 1. The precedence graph is our reconstruction,
                  not the paper's figure.
                value:
                  name: paper-fgp
                  model: fgp
                  instance:
                    station_cost: 2500
                    transport_cost: 850
                    tasks:
                    - id: '1'
                      demand: 620
                      weight: 0.8
                      recyclable_fraction: 1
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 18
                          cost: 2080
                        destructive:
                          time: 7
                          revenue: 12
                          cost: 1440
                    - id: '2'
                      demand: 585
                      weight: 0.6
                      recyclable_fraction: 0.9
                      actions:
                        destructive:
                          time: 8
                          revenue: 11
                          cost: 1120
                      after_all:
                      - '1'
                    - id: '3'
                      demand: 420
                      actions:
                        non_destructive:
                          time: 6
                          revenue: 13
                          cost: 2060
                      after_all:
                      - '2'
                    - id: '4'
                      hazardous: true
                      actions:
                        destructive:
                          time: 10
                          cost: 2240
                      after_all:
                      - '2'
                    - id: '5'
                      demand: 760
                      weight: 0.8
                      recyclable_fraction: 1
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 14
                          cost: 1760
                        destructive:
                          time: 8
                          revenue: 8
                          cost: 960
                      after_all:
                      - '3'
                      - '4'
                    - id: '6'
                      demand: 800
                      weight: 0.9
                      recyclable_fraction: 0.7
                      actions:
                        destructive:
                          time: 7
                          revenue: 11
                          cost: 1140
                      after_all:
                      - '4'
                    - id: '7'
                      demand: 210
                      actions:
                        non_destructive:
                          time: 9
                          revenue: 8
                          cost: 2100
                      after_any:
                      - '5'
                      - '6'
                    - id: '8'
                      demand: 160
                      weight: 0.7
                      recyclable_fraction: 0.8
                      actions:
                        destructive:
                          time: 6
                          revenue: 10
                          cost: 960
                      after_all:
                      - '5'
                  goals:
                  - metric: profit
                    target: 8000
                    limit: 2000
                  - metric: recycled
                    target: 1400
                    limit: 300
                  - metric: cycle_time
                    target: 10
                    limit: 16
              crt-television:
                summary: crt-television
                description: 'A CRT television of 31 parts, with three goals, each with a worst acceptable
                  value. The figures are illustrative, not measured: seconds, kilograms, and euros a month
                  for 4,000 sets a month.'
                value:
                  name: crt-television
                  model: fgp
                  instance:
                    cycle_time: 180
                    station_cost: 3200
                    transport_cost: 60
                    tasks:
                    - id: cord
                      name: Power cord
                      demand: 4000
                      weight: 0.11
                      recyclable_fraction: 0.85
                      actions:
                        destructive:
                          time: 12
                          revenue: 1.6
                          cost: 60
                    - id: stand
                      name: Stand
                      demand: 4000
                      weight: 0.9
                      recyclable_fraction: 0.9
                      actions:
                        destructive:
                          time: 26
                          revenue: 0.1
                          cost: 140
                    - id: screws
                      name: Cover screws
                      demand: 4000
                      weight: 0.03
                      recyclable_fraction: 1
                      actions:
                        destructive:
                          time: 48
                          revenue: 0.25
                          cost: 190
                    - id: back
                      name: Back cover
                      demand: 4000
                      weight: 2.3
                      recyclable_fraction: 0.9
                      after_all:
                      - cord
                      - screws
                      actions:
                        destructive:
                          time: 22
                          revenue: 0.42
                          cost: 110
                    - id: anode
                      name: Anode cap
                      demand: 4000
                      weight: 0.05
                      recyclable_fraction: 0.6
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 30
                          revenue: 0.9
                          cost: 150
                    - id: antenna
                      name: Antenna panel
                      demand: 4000
                      weight: 0.08
                      recyclable_fraction: 0.7
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 16
                          revenue: 0.5
                          cost: 80
                    - id: harness
                      name: Wiring harness
                      demand: 4000
                      weight: 0.24
                      recyclable_fraction: 0.8
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 36
                          revenue: 1.9
                          cost: 150
                    - id: neck
                      name: Neck board
                      demand: 4000
                      weight: 0.09
                      recyclable_fraction: 0.8
                      after_all:
                      - anode
                      actions:
                        non_destructive:
                          time: 28
                          revenue: 0.3
                          cost: 160
                        destructive:
                          time: 14
                          revenue: 1.4
                          cost: 70
                    - id: main
                      name: Main board
                      demand: 4000
                      weight: 1.1
                      recyclable_fraction: 0.85
                      after_all:
                      - anode
                      - harness
                      actions:
                        non_destructive:
                          time: 72
                          revenue: 1.9
                          cost: 520
                        destructive:
                          time: 40
                          revenue: 1.3
                          cost: 210
                    - id: speakers
                      name: Speakers
                      demand: 4000
                      weight: 0.6
                      recyclable_fraction: 0.8
                      after_any:
                      - harness
                      - main
                      actions:
                        non_destructive:
                          time: 44
                          revenue: 0.6
                          cost: 240
                        destructive:
                          time: 24
                          revenue: 0.3
                          cost: 110
                    - id: tuner
                      name: Tuner
                      demand: 4000
                      weight: 0.07
                      recyclable_fraction: 0.9
                      after_all:
                      - main
                      actions:
                        non_destructive:
                          time: 38
                          revenue: 0.4
                          cost: 230
                        destructive:
                          time: 18
                          revenue: 1.1
                          cost: 90
                    - id: flyback
                      name: Flyback transformer
                      demand: 4000
                      weight: 0.35
                      recyclable_fraction: 0.7
                      after_all:
                      - main
                      actions:
                        non_destructive:
                          time: 52
                          revenue: 0.75
                          cost: 310
                        destructive:
                          time: 24
                          revenue: 0.8
                          cost: 120
                    - id: sinks
                      name: Heat sinks
                      demand: 4000
                      weight: 0.22
                      recyclable_fraction: 0.95
                      after_any:
                      - flyback
                      - tuner
                      actions:
                        destructive:
                          time: 34
                          revenue: 1.2
                          cost: 160
                    - id: power
                      name: Power board
                      demand: 4000
                      weight: 0.5
                      recyclable_fraction: 0.8
                      after_all:
                      - harness
                      actions:
                        non_destructive:
                          time: 46
                          revenue: 0.7
                          cost: 330
                        destructive:
                          time: 26
                          revenue: 0.9
                          cost: 130
                    - id: mains
                      name: Mains transformer
                      demand: 4000
                      weight: 0.45
                      recyclable_fraction: 0.9
                      after_all:
                      - power
                      actions:
                        destructive:
                          time: 30
                          revenue: 0.7
                          cost: 150
                    - id: caps
                      name: Large capacitors
                      demand: 4000
                      weight: 0.06
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - main
                      - power
                      actions:
                        destructive:
                          time: 38
                          revenue: -1.5
                          cost: 260
                    - id: battery
                      name: Memory battery
                      demand: 4000
                      weight: 0.01
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - main
                      actions:
                        destructive:
                          time: 16
                          revenue: -2
                          cost: 120
                    - id: rings
                      name: Convergence rings
                      demand: 4000
                      weight: 0.04
                      recyclable_fraction: 0.6
                      after_all:
                      - neck
                      actions:
                        destructive:
                          time: 14
                          revenue: 0.2
                          cost: 70
                    - id: yoke
                      name: Deflection yoke
                      demand: 4000
                      weight: 0.7
                      recyclable_fraction: 0.85
                      after_all:
                      - rings
                      actions:
                        non_destructive:
                          time: 50
                          revenue: 1.1
                          cost: 300
                        destructive:
                          time: 28
                          revenue: 1.7
                          cost: 140
                    - id: braid
                      name: Earthing braid
                      demand: 4000
                      weight: 0.04
                      recyclable_fraction: 0.9
                      after_all:
                      - anode
                      actions:
                        destructive:
                          time: 18
                          revenue: 2.2
                          cost: 90
                    - id: coil
                      name: Degaussing coil
                      demand: 4000
                      weight: 0.42
                      recyclable_fraction: 0.8
                      after_any:
                      - braid
                      - main
                      actions:
                        destructive:
                          time: 32
                          revenue: 2.6
                          cost: 150
                    - id: bolts
                      name: Tube bolts
                      demand: 4000
                      weight: 0.12
                      recyclable_fraction: 1
                      after_all:
                      - yoke
                      - coil
                      actions:
                        destructive:
                          time: 44
                          revenue: 0.25
                          cost: 200
                    - id: front
                      name: Front cabinet
                      demand: 4000
                      weight: 2.1
                      recyclable_fraction: 0.9
                      after_all:
                      - bolts
                      actions:
                        destructive:
                          time: 54
                          revenue: 0.38
                          cost: 260
                    - id: buttons
                      name: Control panel
                      demand: 4000
                      weight: 0.06
                      recyclable_fraction: 0.6
                      after_any:
                      - main
                      - front
                      actions:
                        destructive:
                          time: 32
                          revenue: 0.4
                          cost: 150
                    - id: sensor
                      name: Remote sensor
                      demand: 4000
                      weight: 0.01
                      after_all:
                      - buttons
                      actions:
                        non_destructive:
                          time: 30
                          revenue: 0.03
                          cost: 170
                    - id: band
                      name: Implosion band
                      demand: 4000
                      weight: 0.8
                      recyclable_fraction: 1
                      after_all:
                      - front
                      actions:
                        destructive:
                          time: 58
                          revenue: 0.25
                          cost: 340
                    - id: gun
                      name: Electron gun
                      demand: 4000
                      weight: 0.08
                      recyclable_fraction: 0.8
                      hazardous: true
                      required: true
                      after_all:
                      - front
                      actions:
                        destructive:
                          time: 24
                          revenue: 0.9
                          cost: 210
                    - id: funnel
                      name: Leaded funnel glass
                      demand: 4000
                      weight: 5.2
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - band
                      - gun
                      actions:
                        destructive:
                          time: 76
                          revenue: -0.09
                          cost: 640
                    - id: mask
                      name: Shadow mask
                      demand: 4000
                      weight: 1.3
                      recyclable_fraction: 1
                      hazardous: true
                      after_all:
                      - funnel
                      actions:
                        destructive:
                          time: 20
                          revenue: 0.25
                          cost: 130
                    - id: phosphor
                      name: Phosphor coating
                      demand: 4000
                      weight: 0.007
                      recyclable_fraction: 1
                      hazardous: true
                      after_all:
                      - mask
                      actions:
                        destructive:
                          time: 48
                          revenue: -4
                          cost: 420
                    - id: panel
                      name: Panel glass
                      demand: 4000
                      weight: 10.5
                      recyclable_fraction: 0.95
                      after_all:
                      - phosphor
                      actions:
                        destructive:
                          time: 36
                          revenue: 0.04
                          cost: 230
                    keep_together:
                    - - tuner
                      - flyback
                  goals:
                  - metric: profit
                    target: 9000
                    limit: 3000
                  - metric: recycled
                    target: 70000
                    limit: 40000
                  - metric: cycle_time
                    target: 140
                    limit: 180
                  options:
                    time_limit: 20.0
              crt-television-tools:
                summary: crt-television-tools
                description: The same television with its eight tools, and a main board that can be refurbished.
                  It asks for the most profit. The figures are illustrative.
                value:
                  name: crt-television-tools
                  model: base
                  instance:
                    cycle_time: 180
                    station_cost: 3200
                    transport_cost: 60
                    units:
                      time: s
                      mass: kg
                      currency: EUR
                      period: month
                    tools:
                    - id: screwdriver
                      cost: 60
                      time: 4
                    - id: side cutters
                      cost: 10
                      time: 2
                    - id: soldering iron
                      cost: 90
                      time: 10
                    - id: discharge probe
                      cost: 40
                      time: 6
                    - id: socket wrench
                      cost: 70
                      time: 5
                    - id: angle grinder
                      cost: 180
                      time: 8
                    - id: hot-wire cutter
                      cost: 420
                      time: 10
                    - id: extractor
                      cost: 380
                      time: 6
                    tasks:
                    - id: cord
                      name: Power cord
                      demand: 4000
                      weight: 0.11
                      recyclable_fraction: 0.85
                      actions:
                        destructive:
                          time: 12
                          revenue: 1.6
                          cost: 60
                          tools:
                          - side cutters
                    - id: stand
                      name: Stand
                      demand: 4000
                      weight: 0.9
                      recyclable_fraction: 0.9
                      actions:
                        destructive:
                          time: 26
                          revenue: 0.1
                          cost: 140
                          tools:
                          - screwdriver
                    - id: screws
                      name: Cover screws
                      demand: 4000
                      weight: 0.03
                      recyclable_fraction: 1
                      actions:
                        destructive:
                          time: 48
                          revenue: 0.25
                          cost: 190
                          tools:
                          - screwdriver
                    - id: back
                      name: Back cover
                      demand: 4000
                      weight: 2.3
                      recyclable_fraction: 0.9
                      after_all:
                      - cord
                      - screws
                      actions:
                        destructive:
                          time: 22
                          revenue: 0.42
                          cost: 110
                    - id: anode
                      name: Anode cap
                      demand: 4000
                      weight: 0.05
                      recyclable_fraction: 0.6
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 30
                          revenue: 0.9
                          cost: 150
                          tools:
                          - discharge probe
                    - id: antenna
                      name: Antenna panel
                      demand: 4000
                      weight: 0.08
                      recyclable_fraction: 0.7
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 16
                          revenue: 0.5
                          cost: 80
                          tools:
                          - side cutters
                    - id: harness
                      name: Wiring harness
                      demand: 4000
                      weight: 0.24
                      recyclable_fraction: 0.8
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 36
                          revenue: 1.9
                          cost: 150
                          tools:
                          - side cutters
                    - id: neck
                      name: Neck board
                      demand: 4000
                      weight: 0.09
                      recyclable_fraction: 0.8
                      after_all:
                      - anode
                      actions:
                        non_destructive:
                          time: 28
                          revenue: 0.3
                          cost: 160
                        destructive:
                          time: 14
                          revenue: 1.4
                          cost: 70
                          tools:
                          - side cutters
                    - id: main
                      name: Main board
                      demand: 4000
                      weight: 1.1
                      recyclable_fraction: 0.85
                      after_all:
                      - anode
                      - harness
                      actions:
                        non_destructive:
                          time: 72
                          revenue: 1.9
                          cost: 520
                          tools:
                          - screwdriver
                        destructive:
                          time: 40
                          revenue: 1.3
                          cost: 210
                          tools:
                          - side cutters
                        refurbish:
                          kind: non_destructive
                          time: 96
                          revenue: 2.6
                          cost: 900
                          tools:
                          - screwdriver
                          - soldering iron
                    - id: speakers
                      name: Speakers
                      demand: 4000
                      weight: 0.6
                      recyclable_fraction: 0.8
                      after_any:
                      - harness
                      - main
                      actions:
                        non_destructive:
                          time: 44
                          revenue: 0.6
                          cost: 240
                          tools:
                          - screwdriver
                        destructive:
                          time: 24
                          revenue: 0.3
                          cost: 110
                          tools:
                          - side cutters
                    - id: tuner
                      name: Tuner
                      demand: 4000
                      weight: 0.07
                      recyclable_fraction: 0.9
                      after_all:
                      - main
                      actions:
                        non_destructive:
                          time: 38
                          revenue: 0.4
                          cost: 230
                          tools:
                          - soldering iron
                        destructive:
                          time: 18
                          revenue: 1.1
                          cost: 90
                          tools:
                          - side cutters
                    - id: flyback
                      name: Flyback transformer
                      demand: 4000
                      weight: 0.35
                      recyclable_fraction: 0.7
                      after_all:
                      - main
                      actions:
                        non_destructive:
                          time: 52
                          revenue: 0.75
                          cost: 310
                          tools:
                          - soldering iron
                        destructive:
                          time: 24
                          revenue: 0.8
                          cost: 120
                          tools:
                          - side cutters
                    - id: sinks
                      name: Heat sinks
                      demand: 4000
                      weight: 0.22
                      recyclable_fraction: 0.95
                      after_any:
                      - flyback
                      - tuner
                      actions:
                        destructive:
                          time: 34
                          revenue: 1.2
                          cost: 160
                          tools:
                          - screwdriver
                    - id: power
                      name: Power board
                      demand: 4000
                      weight: 0.5
                      recyclable_fraction: 0.8
                      after_all:
                      - harness
                      actions:
                        non_destructive:
                          time: 46
                          revenue: 0.7
                          cost: 330
                          tools:
                          - screwdriver
                        destructive:
                          time: 26
                          revenue: 0.9
                          cost: 130
                          tools:
                          - side cutters
                    - id: mains
                      name: Mains transformer
                      demand: 4000
                      weight: 0.45
                      recyclable_fraction: 0.9
                      after_all:
                      - power
                      actions:
                        destructive:
                          time: 30
                          revenue: 0.7
                          cost: 150
                          tools:
                          - screwdriver
                    - id: caps
                      name: Large capacitors
                      demand: 4000
                      weight: 0.06
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - main
                      - power
                      actions:
                        destructive:
                          time: 38
                          revenue: -1.5
                          cost: 260
                          tools:
                          - discharge probe
                          - side cutters
                    - id: battery
                      name: Memory battery
                      demand: 4000
                      weight: 0.01
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - main
                      actions:
                        destructive:
                          time: 16
                          revenue: -2
                          cost: 120
                          tools:
                          - side cutters
                    - id: rings
                      name: Convergence rings
                      demand: 4000
                      weight: 0.04
                      recyclable_fraction: 0.6
                      after_all:
                      - neck
                      actions:
                        destructive:
                          time: 14
                          revenue: 0.2
                          cost: 70
                    - id: yoke
                      name: Deflection yoke
                      demand: 4000
                      weight: 0.7
                      recyclable_fraction: 0.85
                      after_all:
                      - rings
                      actions:
                        non_destructive:
                          time: 50
                          revenue: 1.1
                          cost: 300
                          tools:
                          - screwdriver
                        destructive:
                          time: 28
                          revenue: 1.7
                          cost: 140
                          tools:
                          - side cutters
                    - id: braid
                      name: Earthing braid
                      demand: 4000
                      weight: 0.04
                      recyclable_fraction: 0.9
                      after_all:
                      - anode
                      actions:
                        destructive:
                          time: 18
                          revenue: 2.2
                          cost: 90
                          tools:
                          - side cutters
                    - id: coil
                      name: Degaussing coil
                      demand: 4000
                      weight: 0.42
                      recyclable_fraction: 0.8
                      after_any:
                      - braid
                      - main
                      actions:
                        destructive:
                          time: 32
                          revenue: 2.6
                          cost: 150
                          tools:
                          - side cutters
                    - id: bolts
                      name: Tube bolts
                      demand: 4000
                      weight: 0.12
                      recyclable_fraction: 1
                      after_all:
                      - yoke
                      - coil
                      actions:
                        destructive:
                          time: 44
                          revenue: 0.25
                          cost: 200
                          tools:
                          - socket wrench
                    - id: front
                      name: Front cabinet
                      demand: 4000
                      weight: 2.1
                      recyclable_fraction: 0.9
                      after_all:
                      - bolts
                      actions:
                        destructive:
                          time: 54
                          revenue: 0.38
                          cost: 260
                    - id: buttons
                      name: Control panel
                      demand: 4000
                      weight: 0.06
                      recyclable_fraction: 0.6
                      after_any:
                      - main
                      - front
                      actions:
                        destructive:
                          time: 32
                          revenue: 0.4
                          cost: 150
                          tools:
                          - screwdriver
                    - id: sensor
                      name: Remote sensor
                      demand: 4000
                      weight: 0.01
                      after_all:
                      - buttons
                      actions:
                        non_destructive:
                          time: 30
                          revenue: 0.03
                          cost: 170
                          tools:
                          - soldering iron
                    - id: band
                      name: Implosion band
                      demand: 4000
                      weight: 0.8
                      recyclable_fraction: 1
                      after_all:
                      - front
                      actions:
                        destructive:
                          time: 58
                          revenue: 0.25
                          cost: 340
                          tools:
                          - angle grinder
                    - id: gun
                      name: Electron gun
                      demand: 4000
                      weight: 0.08
                      recyclable_fraction: 0.8
                      hazardous: true
                      required: true
                      after_all:
                      - front
                      actions:
                        destructive:
                          time: 24
                          revenue: 0.9
                          cost: 210
                    - id: funnel
                      name: Leaded funnel glass
                      demand: 4000
                      weight: 5.2
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - band
                      - gun
                      actions:
                        destructive:
                          time: 76
                          revenue: -0.09
                          cost: 640
                          tools:
                          - hot-wire cutter
                    - id: mask
                      name: Shadow mask
                      demand: 4000
                      weight: 1.3
                      recyclable_fraction: 1
                      hazardous: true
                      after_all:
                      - funnel
                      actions:
                        destructive:
                          time: 20
                          revenue: 0.25
                          cost: 130
                    - id: phosphor
                      name: Phosphor coating
                      demand: 4000
                      weight: 0.007
                      recyclable_fraction: 1
                      hazardous: true
                      after_all:
                      - mask
                      actions:
                        destructive:
                          time: 48
                          revenue: -4
                          cost: 420
                          tools:
                          - extractor
                    - id: panel
                      name: Panel glass
                      demand: 4000
                      weight: 10.5
                      recyclable_fraction: 0.95
                      after_all:
                      - phosphor
                      actions:
                        destructive:
                          time: 36
                          revenue: 0.04
                          cost: 230
                  options:
                    time_limit: 20
              two-televisions:
                summary: two-televisions
                description: Two sizes of television on one line, with times that vary. The figures are
                  illustrative.
                value:
                  name: two-televisions
                  model: base
                  instance:
                    units:
                      currency: EUR
                      time: s
                      period: month
                      mass: kg
                    station_cost: 3200
                    transport_cost: 60
                    cycle_time: 150
                    products:
                    - id: tv21
                      share: 60
                    - id: tv28
                      share: 40
                    confidence: 0.9
                    tasks:
                    - id: cord
                      name: Power cord
                      demand: 4000
                      weight: 0.11
                      recyclable_fraction: 0.85
                      actions:
                        destructive:
                          time: 12
                          time_std: 2
                          revenue: 1.6
                          cost: 60
                    - id: back
                      name: Back cover
                      weight: 2
                      recyclable_fraction: 0.9
                      after_all:
                      - cord
                      actions:
                        destructive:
                          time: 62
                          time_std: 18
                          revenue: 0.42
                      products:
                        tv21:
                          demand: 2400
                          weight: 2
                          recyclable_fraction: 0.9
                          actions:
                            destructive:
                              time: 62
                              time_std: 18
                              revenue: 0.42
                              cost: 170
                        tv28:
                          demand: 1600
                          weight: 2.9
                          actions:
                            destructive:
                              time: 78
                              time_std: 22
                              revenue: 0.42
                              cost: 130
                    - id: stand
                      name: Stand
                      weight: 2.2
                      recyclable_fraction: 0.9
                      actions:
                        destructive:
                          time: 26
                          time_std: 6
                          revenue: 0.4
                      products:
                        tv28:
                          demand: 1600
                          weight: 2.2
                          recyclable_fraction: 0.9
                          actions:
                            destructive:
                              time: 26
                              time_std: 6
                              revenue: 0.4
                              cost: 60
                    - id: harness
                      name: Wiring harness
                      demand: 4000
                      weight: 0.24
                      recyclable_fraction: 0.8
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 36
                          time_std: 7
                          revenue: 1.9
                          cost: 150
                    - id: neck
                      name: Neck board
                      demand: 4000
                      weight: 0.12
                      recyclable_fraction: 0.8
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 30
                          time_std: 5
                          revenue: 1.4
                          cost: 150
                    - id: main
                      name: Main board
                      demand: 4000
                      weight: 1.1
                      recyclable_fraction: 0.85
                      after_all:
                      - harness
                      actions:
                        non_destructive:
                          time: 72
                          time_std: 16
                          revenue: 1.9
                          cost: 520
                        destructive:
                          time: 40
                          time_std: 6
                          revenue: 1.3
                          cost: 210
                    - id: speakers
                      name: Speakers
                      after_all:
                      - harness
                      actions:
                        non_destructive:
                          time: 30
                          time_std: 6
                          revenue: 0.6
                      products:
                        tv21:
                          demand: 2400
                          actions:
                            non_destructive:
                              time: 30
                              time_std: 6
                              revenue: 0.6
                              cost: 130
                        tv28:
                          demand: 1600
                          actions:
                            non_destructive:
                              time: 52
                              time_std: 10
                              revenue: 0.9
                              cost: 110
                    - id: woofer
                      name: Subwoofer
                      after_all:
                      - harness
                      actions:
                        non_destructive:
                          time: 34
                          time_std: 8
                          revenue: 1.2
                      products:
                        tv28:
                          demand: 1600
                          actions:
                            non_destructive:
                              time: 34
                              time_std: 8
                              revenue: 1.2
                              cost: 90
                    - id: flyback
                      name: Flyback transformer
                      demand: 4000
                      weight: 0.35
                      recyclable_fraction: 0.7
                      after_all:
                      - main
                      actions:
                        non_destructive:
                          time: 52
                          time_std: 14
                          revenue: 0.75
                          cost: 310
                        destructive:
                          time: 24
                          time_std: 4
                          revenue: 0.8
                          cost: 120
                    - id: power
                      name: Power board
                      demand: 4000
                      weight: 0.5
                      recyclable_fraction: 0.8
                      after_all:
                      - harness
                      actions:
                        non_destructive:
                          time: 46
                          time_std: 10
                          revenue: 0.7
                          cost: 330
                        destructive:
                          time: 26
                          time_std: 4
                          revenue: 0.9
                          cost: 130
                    - id: caps
                      name: Capacitors and battery
                      demand: 4000
                      weight: 0.07
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - main
                      - power
                      actions:
                        destructive:
                          time: 44
                          time_std: 8
                          revenue: -1.5
                          cost: 380
                    - id: yoke
                      name: Deflection yoke
                      demand: 4000
                      weight: 0.7
                      recyclable_fraction: 0.85
                      after_all:
                      - neck
                      actions:
                        non_destructive:
                          time: 58
                          time_std: 15
                          revenue: 1.1
                          cost: 300
                        destructive:
                          time: 36
                          time_std: 6
                          revenue: 1.7
                          cost: 140
                    - id: coil
                      name: Degaussing coil
                      weight: 0.35
                      recyclable_fraction: 0.8
                      after_all:
                      - back
                      actions:
                        destructive:
                          time: 28
                          time_std: 5
                          revenue: 2.6
                      products:
                        tv21:
                          demand: 2400
                          weight: 0.35
                          recyclable_fraction: 0.8
                          actions:
                            destructive:
                              time: 28
                              time_std: 5
                              revenue: 2.6
                              cost: 90
                        tv28:
                          demand: 1600
                          weight: 0.55
                          actions:
                            destructive:
                              time: 38
                              time_std: 7
                              revenue: 2.6
                              cost: 70
                    - id: front
                      name: Front cabinet
                      weight: 1.9
                      recyclable_fraction: 0.9
                      after_all:
                      - yoke
                      - coil
                      actions:
                        destructive:
                          time: 80
                          time_std: 20
                          revenue: 0.38
                      products:
                        tv21:
                          demand: 2400
                          weight: 1.9
                          recyclable_fraction: 0.9
                          actions:
                            destructive:
                              time: 80
                              time_std: 20
                              revenue: 0.38
                              cost: 260
                        tv28:
                          demand: 1600
                          weight: 2.7
                          actions:
                            destructive:
                              time: 104
                              time_std: 26
                              revenue: 0.38
                              cost: 200
                    - id: gun
                      name: Electron gun
                      demand: 4000
                      weight: 0.08
                      recyclable_fraction: 0.8
                      hazardous: true
                      required: true
                      after_all:
                      - front
                      actions:
                        destructive:
                          time: 24
                          time_std: 4
                          revenue: 0.9
                          cost: 210
                    - id: funnel
                      name: Leaded funnel glass
                      weight: 4.2
                      recyclable_fraction: 1
                      hazardous: true
                      required: true
                      after_all:
                      - gun
                      actions:
                        destructive:
                          time: 66
                          time_std: 12
                          revenue: -0.09
                      products:
                        tv21:
                          demand: 2400
                          weight: 4.2
                          recyclable_fraction: 1
                          actions:
                            destructive:
                              time: 66
                              time_std: 12
                              revenue: -0.09
                              cost: 340
                        tv28:
                          demand: 1600
                          weight: 6.8
                          actions:
                            destructive:
                              time: 88
                              time_std: 16
                              revenue: -0.09
                              cost: 300
              gearmotor:
                summary: gearmotor
                description: A gearmotor as an AND/OR graph, with several ways to take it apart. The figures
                  are illustrative.
                value:
                  name: gearmotor
                  model: base
                  instance:
                    units:
                      currency: EUR
                      time: s
                      period: month
                      mass: kg
                    cycle_time: 120
                    station_cost: 3200
                    transport_cost: 200
                    tasks:
                    - id: drain
                      name: Drain the oil
                      demand: 1500
                      hazardous: true
                      required: true
                      splits: gearmotor
                      yields:
                      - dry unit
                      actions:
                        destructive:
                          time: 55
                          revenue: -0.4
                          revenue_per: piece
                          cost: 150
                          tools:
                          - oil pump
                    - id: unbolt
                      name: Unbolt the flange
                      demand: 1500
                      splits: dry unit
                      yields:
                      - motor
                      - gearbox
                      actions:
                        non_destructive:
                          time: 50
                          revenue: 0
                          cost: 260
                          tools:
                          - socket wrench
                    - id: saw
                      name: Saw through the flange
                      demand: 1500
                      splits: dry unit
                      yields:
                      - motor
                      - cut gearbox
                      actions:
                        destructive:
                          time: 22
                          revenue: 0
                          revenue_per: piece
                          cost: 200
                          tools:
                          - band saw
                    - id: shred
                      name: Shred it whole
                      demand: 1500
                      weight: 14
                      splits: dry unit
                      actions:
                        destructive:
                          time: 10
                          revenue: 4.2
                          revenue_per: piece
                          cost: 300
                    - id: resell motor
                      name: Test and resell the motor
                      demand: 1500
                      splits: motor
                      actions:
                        remanufacture:
                          kind: non_destructive
                          time: 105
                          revenue: 6.5
                          cost: 2400
                          tools:
                          - test bench
                    - id: open motor
                      name: Open the motor
                      demand: 1500
                      weight: 2.5
                      splits: motor
                      yields:
                      - stator
                      - rotor
                      actions:
                        destructive:
                          time: 28
                          revenue: 0.6
                          revenue_per: piece
                          cost: 140
                          tools:
                          - band saw
                    - id: strip stator
                      name: Pull out the windings
                      demand: 1500
                      weight: 3.5
                      splits: stator
                      actions:
                        destructive:
                          time: 44
                          revenue: 4.8
                          revenue_per: piece
                          cost: 320
                          tools:
                          - press
                    - id: strip rotor
                      name: Press out the shaft
                      demand: 1500
                      weight: 2
                      splits: rotor
                      actions:
                        destructive:
                          time: 38
                          revenue: 0.3
                          revenue_per: piece
                          cost: 240
                          tools:
                          - press
                    - id: resell gearbox
                      name: Clean and resell the gearbox
                      demand: 1500
                      splits: gearbox
                      actions:
                        non_destructive:
                          time: 48
                          revenue: 4.4
                          cost: 900
                          tools:
                          - socket wrench
                    - id: scrap gearbox
                      name: Scrap the gearbox
                      demand: 1500
                      weight: 6
                      splits: gearbox
                      actions:
                        destructive:
                          time: 6
                          revenue: 1.5
                          revenue_per: piece
                          cost: 40
                    - id: scrap cut gearbox
                      name: Scrap the cut gearbox
                      demand: 1500
                      weight: 6
                      splits: cut gearbox
                      actions:
                        destructive:
                          time: 6
                          revenue: 1.5
                          revenue_per: piece
                          cost: 40
                    tools:
                    - id: oil pump
                      cost: 120
                      time: 5
                    - id: socket wrench
                      cost: 70
                      time: 5
                    - id: band saw
                      cost: 350
                      time: 8
                    - id: test bench
                      cost: 900
                      time: 10
                    - id: press
                      cost: 260
                      time: 6
    get:
      responses:
        '200':
          description: One page of jobs.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
        '422':
          description: A query parameter is not valid.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: List your jobs, newest first
      tags:
      - Jobs
      operationId: listJobs
      parameters:
      - in: query
        name: status
        description: Only jobs with this status.
        schema:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        required: false
      - in: query
        name: name
        description: Only jobs with exactly this name.
        schema:
          type: string
        required: false
      - in: query
        name: search
        description: Only jobs whose name holds this in any case, or whose id starts so.
        schema:
          type: string
        required: false
      - in: query
        name: metadata
        description: '`KEY:VALUE`. Only jobs whose `metadata` has each of these at its top level.'
        schema:
          type: array
          items:
            type: string
            pattern: '^[^:]*:'
        required: false
        explode: true
        style: form
      - in: query
        name: created_after
        description: Only jobs accepted after this time. UTC unless it says.
        schema:
          type: string
          format: date-time
        required: false
      - in: query
        name: created_before
        description: Only jobs accepted before this time. UTC unless it says.
        schema:
          type: string
          format: date-time
        required: false
      - in: query
        name: finished_after
        description: Only jobs that ended after this time. UTC unless it says.
        schema:
          type: string
          format: date-time
        required: false
      - in: query
        name: finished_before
        description: Only jobs that ended before this time. UTC unless it says.
        schema:
          type: string
          format: date-time
        required: false
      - in: query
        name: view
        description: With `summary`, each `result` has its status and metrics, and no plan.
        schema:
          type: string
          enum:
          - full
          - summary
        required: false
      - in: query
        name: limit
        description: The most jobs on the page.
        schema:
          type: integer
          default: 50
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: The `next` of the page before.
        schema:
          type: string
          pattern: ^[0-9]{1,15}$
        required: false
  /v1/jobs/{job_id}:
    get:
      responses:
        '200':
          description: The job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '422':
          description: A query parameter is not valid.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: This caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Read a job
      description: While it runs, `progress` names the stage and `result` is the best plan so far.
      tags:
      - Jobs
      operationId: getJob
      parameters:
      - in: query
        name: wait
        description: Hold the answer until the job ends, or for this many seconds.
        schema:
          type: number
          default: 0.0
          minimum: 0.0
          maximum: 3600.0
        required: false
    parameters:
    - name: job_id
      in: path
      description: The job's `id`.
      required: true
      schema:
        type: string
        minLength: 1
    delete:
      responses:
        '204':
          description: The job and its data are gone.
        '404':
          description: This caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Stop a job, and remove its data
      tags:
      - Jobs
      operationId: deleteJob
  /v1/jobs/{job_id}/request:
    get:
      responses:
        '200':
          description: 'The request: byte for byte, unless parameters changed it.'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Request'
        '422':
          description: A query parameter is not valid.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: This caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Read what was posted
      tags:
      - Jobs
      operationId: getJobRequest
      parameters:
      - in: query
        name: plan
        description: 'Of a what-if job: gives the whole request that this variation stands for, from 1.'
        schema:
          type: integer
          minimum: 1
        required: false
    parameters:
    - name: job_id
      in: path
      description: The job's `id`.
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/cancel:
    post:
      responses:
        '200':
          description: The job, which has now ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '404':
          description: This caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Stop a job, and keep its best plan
      description: A job that has already ended stays as it is.
      tags:
      - Jobs
      operationId: cancelJob
    parameters:
    - name: job_id
      in: path
      description: The job's `id`.
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/plan.csv:
    get:
      summary: Download the plan as CSV
      tags:
      - Outputs
      operationId: getPlanCsv
      parameters:
      - in: query
        name: plan
        description: Which of the `plans`, `scenarios` or `variations`, from 1. By default, the result's
          own.
        schema:
          type: integer
          minimum: 1
        required: false
      responses:
        '200':
          description: A row for each task. An analysis lists all its plans, unless `plan` picks one.
          content:
            text/csv:
              schema:
                type: string
        '409':
          description: The job has no result yet.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: A query parameter is not valid.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such job or plan, or the result has nothing for this picture.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    parameters:
    - name: job_id
      in: path
      description: The job's `id`.
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/plan.xlsx:
    get:
      summary: Download the plan as a workbook
      tags:
      - Outputs
      operationId: getPlanWorkbook
      parameters:
      - in: query
        name: plan
        description: Which of the `plans`, `scenarios` or `variations`, from 1. By default, the result's
          own.
        schema:
          type: integer
          minimum: 1
        required: false
      responses:
        '200':
          description: A summary, the goals, and a work sheet for each station.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            application/octet-stream:
              schema:
                type: string
                format: binary
        '409':
          description: The job has no result yet.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: A query parameter is not valid.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such job or plan, or the result has nothing for this picture.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    parameters:
    - name: job_id
      in: path
      description: The job's `id`.
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/report.html:
    get:
      summary: Read the report
      tags:
      - Outputs
      operationId: getReport
      parameters:
      - in: query
        name: plan
        description: Which of the `plans`, `scenarios` or `variations`, from 1. By default, the result's
          own.
        schema:
          type: integer
          minimum: 1
        required: false
      responses:
        '200':
          description: One self-contained, printable page.
          content:
            text/html:
              schema:
                type: string
        '409':
          description: The job has no result yet.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: A query parameter is not valid.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such job or plan, or the result has nothing for this picture.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    parameters:
    - name: job_id
      in: path
      description: The job's `id`.
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs/{job_id}/pictures/{name}.svg:
    get:
      summary: Draw a picture
      tags:
      - Outputs
      operationId: getPicture
      parameters:
      - in: query
        name: plan
        description: Which of the `plans`, `scenarios` or `variations`, from 1. By default, the result's
          own.
        schema:
          type: integer
          minimum: 1
        required: false
      responses:
        '200':
          description: The picture. In `frontier`, each point has its plan's number as `data-plan`.
          content:
            image/svg+xml:
              schema:
                type: string
                format: binary
            application/octet-stream:
              schema:
                type: string
                format: binary
        '409':
          description: The job has no result yet.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: A query parameter is not valid.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such job or plan, or the result has nothing for this picture.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '501':
          description: This machine lacks the libraries for this picture.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    parameters:
    - name: job_id
      in: path
      description: The job's `id`.
      required: true
      schema:
        type: string
        minLength: 1
    - name: name
      in: path
      schema:
        type: string
        enum:
        - loads
        - precedence
        - goals
        - frontier
        - floor
        - variations
      required: true
  /v1/imports:
    post:
      responses:
        '200':
          description: A request for `POST /v1/jobs`. It may lack its cycle time, and a bill of materials
            its times.
          headers:
            Import-Notes:
              description: A JSON list of what was assumed or passed over.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Request'
        '400':
          description: The file cannot be read, or does not hold the table that is wanted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The file is too large, or unpacks to too much.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: Cells or settings are not valid. Each of `errors` names its sheet, row and column.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Too many files are being read. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Turn a file into a request
      description: 'The body is a CSV, TSV, xlsx, JSON, .alb or .IN2 file, or a form with it as `file`
        and with any settings. The form

        may also have `part_data`: a table that adds times, prices, masses and hazards by part number.
        And it may

        have `changeovers`: a table of the times between setups.'
      tags:
      - Imports
      operationId: importFile
      parameters:
      - in: query
        name: encoding
        description: Of a text file, such as `windows-1254`.
        schema:
          type: string
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: sheet
        description: The workbook's sheet of tasks.
        schema:
          type: string
        required: false
      - in: query
        name: column
        description: What a column or sheet holds, or `ignore`. A letter names a column too.
        schema:
          type: array
          items:
            type: string
            description: '`HEADING=FIELD`'
        required: false
        explode: true
        style: form
      - in: query
        name: order
        description: Do the tasks in the order of the rows, or in any order.
        schema:
          type: string
          enum:
          - rows
          - any
        required: false
      - in: query
        name: only
        description: 'Of several routings or bills: the one to read.'
        schema:
          type: string
        required: false
      - in: query
        name: default_time
        description: The time of each task that has none, as in `30`.
        schema:
          type: string
        required: false
      - in: query
        name: volume
        description: A number. The products that arrive per period, all products together. A task then
          handles its quantity in each.
        schema:
          type: string
        required: false
      - in: query
        name: working_time
        description: A number. How long the line works per period, in the unit of the task times. With
          the volume, it sets the cycle time.
        schema:
          type: string
        required: false
      - in: query
        name: cycle_time
        description: A number. No station's load exceeds it. It is needed unless there are goals, or a
          volume and a working time.
        schema:
          type: string
        required: false
      - in: query
        name: station_cost
        description: A number. The cost of each station, per period and for each of its workers.
        schema:
          type: string
        required: false
      - in: query
        name: transport_cost
        description: A number. The cost of each part left in and of each subassembly left whole, per period.
        schema:
          type: string
        required: false
      - in: query
        name: max_stations
        description: A number. The most stations there is room for.
        schema:
          type: string
        required: false
      - in: query
        name: max_workers
        description: A number. The most workers at one station. They take products in turn.
        schema:
          type: string
        required: false
      - in: query
        name: changeover_time
        description: A number. The time between two steps of a station that have different setups, unless
          the pair has a time of its own.
        schema:
          type: string
        required: false
      - in: query
        name: confidence
        description: 'A number. Where times have a spread: how surely each station finishes in time, from
          0.5 to 1.'
        schema:
          type: string
        required: false
      - in: query
        name: layout
        description: The line is straight; or u, where a station works on the way in and on the way out;
          or two_sided, where two stations work on the product at once; or parallel, where each product
          has a line and neighbours share stations.
        schema:
          type: string
          enum:
          - straight
          - u
          - two_sided
          - parallel
        required: false
      - in: query
        name: mix
        description: 'With several products: whether each must fit the cycle time, or the average one.'
        schema:
          type: string
          enum:
          - each
          - average
        required: false
      - in: query
        name: name
        description: A label for the job.
        schema:
          type: string
        required: false
      - in: query
        name: product
        description: Each product, with its share.
        schema:
          type: array
          items:
            type: string
            description: '`ID:SHARE`'
        required: false
        explode: true
        style: form
      - in: query
        name: goal
        description: Each goal, in order.
        schema:
          type: array
          items:
            type: string
            description: '`METRIC[:TARGET[:LIMIT]][,priority=P][,weight=W]`'
        required: false
        explode: true
        style: form
      - in: query
        name: model
        description: By default it follows from the goals and their limits.
        schema:
          type: string
          enum:
          - base
          - gp
          - fgp
        required: false
      - in: query
        name: analysis
        schema:
          type: string
          enum:
          - plan
          - priority_orders
          - frontier
          - what_if
        required: false
      - in: query
        name: vary
        description: Asks what if, as in `cycle_time=120..180`, `prices=-10%,10%` or `layout`.
        schema:
          type: array
          items:
            type: string
            description: '`SETTING=VALUES`'
        required: false
        explode: true
        style: form
      - in: query
        name: time_limit
        description: Seconds.
        schema:
          type: string
        required: false
      - in: query
        name: tie_break
        schema:
          type: string
          enum:
          - profit
          - recycled
          - cycle_time
          - stations
          - reused
          - operating_cost
          - moves
          - tools
          - workers
          - positions
          - exposure
        required: false
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
                part_data:
                  type: string
                  format: binary
                changeovers:
                  type: string
                  format: binary
              required:
              - file
  /v1/imports/columns:
    post:
      responses:
        '200':
          description: The columns. A file that is no table has none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FileColumns'
        '400':
          description: The file cannot be read, or does not hold the table that is wanted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The file is too large, or unpacks to too much.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: Cells or settings are not valid. Each of `errors` names its sheet, row and column.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Too many files are being read. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: See a table's columns, and what each is taken for
      description: It works on a table that the import refuses, too. Correct a guess with the parameter
        `column`.
      tags:
      - Imports
      operationId: listFileColumns
      parameters:
      - in: query
        name: encoding
        description: Of a text file, such as `windows-1254`.
        schema:
          type: string
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: sheet
        description: The workbook's sheet of tasks.
        schema:
          type: string
        required: false
      - in: query
        name: column
        description: What a column or sheet holds, or `ignore`. A letter names a column too.
        schema:
          type: array
          items:
            type: string
            description: '`HEADING=FIELD`'
        required: false
        explode: true
        style: form
      - in: query
        name: order
        description: Do the tasks in the order of the rows, or in any order.
        schema:
          type: string
          enum:
          - rows
          - any
        required: false
      - in: query
        name: only
        description: 'Of several routings or bills: the one to read.'
        schema:
          type: string
        required: false
      - in: query
        name: default_time
        description: The time of each task that has none, as in `30`.
        schema:
          type: string
        required: false
      - in: query
        name: volume
        description: The volume that the import will be given. With one, `Qty` is a quantity.
        schema:
          type: string
        required: false
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
                part_data:
                  type: string
                  format: binary
                changeovers:
                  type: string
                  format: binary
              required:
              - file
  /v1/imports/line:
    post:
      responses:
        '200':
          description: For a request's `current_plan`, or an evaluation.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportedLine'
        '400':
          description: The file cannot be read, or does not hold the table that is wanted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The file is too large, or unpacks to too much.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: Cells or settings are not valid. Each of `errors` names its sheet, row and column.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Too many files are being read. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Read a plan's CSV or workbook back
      tags:
      - Imports
      operationId: importLine
      parameters:
      - in: query
        name: encoding
        description: Of a text file, such as `windows-1254`.
        schema:
          type: string
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: sheet
        description: The workbook's sheet of tasks.
        schema:
          type: string
        required: false
      - in: query
        name: column
        description: What a column or sheet holds, or `ignore`. A letter names a column too.
        schema:
          type: array
          items:
            type: string
            description: '`HEADING=FIELD`'
        required: false
        explode: true
        style: form
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
  /v1/imports/template.xlsx:
    get:
      summary: Download the template workbook
      tags:
      - Imports
      operationId: getTemplate
      responses:
        '200':
          description: A workbook to fill in.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            application/octet-stream:
              schema:
                type: string
                format: binary
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/exports/request.xlsx:
    post:
      summary: Turn a request into a workbook
      description: 'The request may lack its cycle time, and times, whose cells are then marked. Its `metadata`,
        `callback_url` and

        `import_notes` are left out.'
      tags:
      - Exports
      operationId: exportRequest
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Request'
      responses:
        '200':
          description: A workbook that the import reads back as the same request.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            application/octet-stream:
              schema:
                type: string
                format: binary
        '400':
          description: The body is not JSON, or has a duplicate key, NaN or too deep a nesting.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not sent as `application/json`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request is not valid, or a workbook cannot hold the part that `errors` names.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Too many files are being made. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/evaluations:
    post:
      responses:
        '200':
          description: The verdict. A line that breaks rules is a 200 too.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Evaluation'
        '400':
          description: The body is not JSON, or has a duplicate key, NaN or too deep a nesting.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not sent as `application/json`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The instance, goals or line cannot be read, and `errors` says why.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Too many large bodies are being read. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Check a line
      description: Lists every rule that it breaks, with its metrics and how it fares on the goals.
      tags:
      - Evaluations
      operationId: evaluateLine
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Proposal'
            example:
              instance:
                cycle_time: 10
                tasks:
                - id: cover
                  demand: 600
                  actions:
                    non_destructive:
                      time: 7
                      revenue: 3
                - id: tube
                  hazardous: true
                  after_all:
                  - cover
                  actions:
                    destructive:
                      time: 8
              stations:
              - tasks:
                - id: tube
                  action: destructive
                - id: cover
                  action: non_destructive
              goals:
              - metric: profit
                target: 2000
  /v1/examples:
    get:
      responses:
        '200':
          description: The examples.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExampleList'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: List the examples
      tags:
      - Examples
      operationId: listExamples
  /v1/examples/{name}:
    get:
      responses:
        '200':
          description: A request for `POST /v1/jobs`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Request'
        '404':
          description: There is no such example.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Read an example
      tags:
      - Examples
      operationId: getExample
    parameters:
    - name: name
      in: path
      description: The example's name.
      example: paper-gp
      required: true
      schema:
        type: string
        minLength: 1
  /v1/fields:
    get:
      responses:
        '200':
          description: The fields. They hold no data, so no key is needed.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FieldList'
      summary: List the fields of an instance, and the metrics
      tags:
      - Fields
      operationId: listFields
      security: []
  /healthz:
    get:
      responses:
        '200':
          description: The process is up.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
      summary: Is the API process up?
      tags:
      - Health
      operationId: getHealth
      security: []
  /readyz:
    get:
      responses:
        '200':
          description: The store answers and a worker is alive.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Readiness'
        '503':
          description: The store is down, or no worker is alive.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Can jobs be solved?
      tags:
      - Health
      operationId: getReadiness
      security: []
  /metrics:
    get:
      responses:
        '200':
          description: In Prometheus's text format.
          content:
            text/plain:
              schema:
                type: string
        '401':
          description: The service has API keys, and the request has no valid one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request comes from another web site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The job store is down or full. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Read the service's figures
      tags:
      - Metrics
      operationId: getMetrics
webhooks:
  jobEnded:
    post:
      summary: A job with a callback_url has ended
      description: Signed as in Standard Webhooks. A repeat has the same `webhook-id`.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Callback'
      responses:
        '200':
          description: Any 2xx ends the retries, and so does 410.
components:
  schemas:
    JobSummary:
      type: object
      properties:
        id:
          type: string
          description: Opaque.
          examples:
          - 0b6f1c0e8d7a4f6c9d3e2a1b5c4d7e8f
        name:
          type:
          - string
          - 'null'
          description: The request's name.
          examples:
          - crt-line
        status:
          description: A job on an infeasible instance has `succeeded` too.
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        created_at:
          type: string
          format: date-time
          description: When it was accepted.
        started_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When a worker first took it.
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it ended.
        expires_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it will be removed; null until it has ended.
        attempts:
          type: integer
          description: How often it has been started, three at most.
          examples:
          - 1
        metadata:
          type:
          - object
          - 'null'
          description: The request's `metadata`.
          additionalProperties: {}
        result_status:
          description: The `status` of its result; null while it has none.
          type:
          - string
          - 'null'
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
          - null
      required:
      - attempts
      - created_at
      - expires_at
      - finished_at
      - id
      - name
      - started_at
      - status
      additionalProperties: true
      description: A job, without its progress and result.
    Callback:
      type: object
      properties:
        type:
          readOnly: true
          type: string
          description: '`job.succeeded`, `job.failed` or `job.cancelled`.'
        timestamp:
          type: string
          format: date-time
          description: When the job ended.
        data:
          description: The job.
          $ref: '#/components/schemas/JobSummary'
      required:
      - data
      - timestamp
      additionalProperties: true
      description: What a `callback_url` gets. Read the job for its result.
    Action:
      type: object
      properties:
        time:
          description: How long the action takes for one piece, in the unit of the cycle time. It may
            be 0.
          examples:
          - 9
          type: number
          minimum: 0
          maximum: 1000000000000
        revenue:
          default: 0
          description: What is paid for each piece that is reused, or for each unit of mass that is recycled
            or disposed of. A fee is negative.
          examples:
          - 18
          type:
          - number
          - 'null'
          minimum: -1000000000000
          maximum: 1000000000000
        cost:
          default: 0
          description: The cost of the action, per period or per piece.
          examples:
          - 2080
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        cost_per:
          default: period
          description: 'What the cost is paid for: a period, or each piece that the task handles.'
          type:
          - string
          - 'null'
          enum:
          - period
          - piece
          - null
        success_rate:
          default: 1
          description: The share of the pieces that come out fit for the action.
          examples:
          - 0.7
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1
        fallback:
          description: Another action of the task. Pieces that are unfit or cannot be sold earn and count
            by its kind and revenue.
          type:
          - string
          - integer
          - 'null'
          minLength: 1
          maxLength: 200
        tools:
          type:
          - array
          - 'null'
          description: The tools that the action needs.
          examples:
          - - screwdriver
          items:
            type:
            - string
            - integer
            minLength: 1
            maxLength: 200
        kind:
          description: Decides how the action earns and what it counts for. It is needed unless it is
            also the action's name.
          type:
          - string
          - 'null'
          enum:
          - non_destructive
          - destructive
          - disposal
          - work
          - null
        revenue_per:
          description: 'What the revenue is paid for, if not as usual: a piece, a unit of mass, or a period.'
          type:
          - string
          - 'null'
          enum:
          - piece
          - mass
          - period
          - null
        time_std:
          description: The time is normally distributed with this standard deviation, and independent
            of the other times.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        time_low:
          description: The time is an estimate (a triangular fuzzy number), and this is the least that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        time_high:
          description: The time is an estimate (a triangular fuzzy number), and this is the most that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
      required:
      - time
      description: One way to remove a part. Its time has one kind of spread, or none.
      additionalProperties: false
    Actions:
      type: object
      properties:
        non_destructive:
          description: Recovers the part for reuse.
          anyOf:
          - $ref: '#/components/schemas/Action'
          - type: 'null'
        destructive:
          description: Recovers its material for recycling.
          anyOf:
          - $ref: '#/components/schemas/Action'
          - type: 'null'
        disposal:
          description: Removes it as waste.
          anyOf:
          - $ref: '#/components/schemas/Action'
          - type: 'null'
        work:
          description: Removes nothing, as in isolating or draining.
          anyOf:
          - $ref: '#/components/schemas/Action'
          - type: 'null'
      additionalProperties:
        description: An action under a name of your own.
        anyOf:
        - $ref: '#/components/schemas/Action'
        - type: 'null'
      description: 'The ways to do a task, by name: at least one, and at most eight. A name other than
        these needs a `kind`.'
    ActionVariant:
      type: object
      properties:
        time:
          description: How long the action takes for one piece, in the unit of the cycle time. It may
            be 0.
          examples:
          - 9
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        revenue:
          description: What is paid for each piece that is reused, or for each unit of mass that is recycled
            or disposed of. A fee is negative.
          examples:
          - 18
          type:
          - number
          - 'null'
          minimum: -1000000000000
          maximum: 1000000000000
        cost:
          description: The cost of the action, per period or per piece.
          examples:
          - 2080
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        time_std:
          description: The time is normally distributed with this standard deviation, and independent
            of the other times.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        time_low:
          description: The time is an estimate (a triangular fuzzy number), and this is the least that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        time_high:
          description: The time is an estimate (a triangular fuzzy number), and this is the most that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
      description: 'What one product replaces in an action.


        With its own time, it has its own spread or none. Its own amounts per period are for this product
        alone.'
      additionalProperties: false
    Variant:
      type: object
      properties:
        quantity:
          description: The number of its pieces in one product. The times are multiplied by it.
          examples:
          - 4
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1000000
        demand:
          description: 'With a volume: the most pieces that can be sold for reuse per period. Without
            one: the pieces per period, which are needed where there is revenue.'
          examples:
          - 620
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        weight:
          description: The mass of one piece. It is needed where there is revenue by mass.
          examples:
          - 0.8
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        recyclable_fraction:
          description: The share of the mass that recycling recovers.
          examples:
          - 0.9
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1
        demand_low:
          description: The demand is an estimate (a triangular fuzzy number), and this is the least that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        demand_high:
          description: The demand is an estimate (a triangular fuzzy number), and this is the most that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        actions:
          type:
          - object
          - 'null'
          description: By the names of the task's actions.
          additionalProperties:
            $ref: '#/components/schemas/ActionVariant'
      description: 'What one product replaces in a task. It is empty if the product has the task as it
        is.


        Its own demand is for this product alone, and has its own spread or none.'
      additionalProperties: false
    Task:
      type: object
      properties:
        id:
          description: Names the task, and is unique among the tasks.
          examples:
          - cover
          type:
          - string
          - integer
          minLength: 1
          maxLength: 200
        name:
          description: The part's name, for people.
          examples:
          - Back cover
          type:
          - string
          - 'null'
          maxLength: 1000
        after_all:
          type:
          - array
          - 'null'
          description: All of these tasks come first.
          items:
            type:
            - string
            - integer
            minLength: 1
            maxLength: 200
        after_any:
          type:
          - array
          - 'null'
          description: At least one of these tasks comes first.
          items:
            type:
            - string
            - integer
            minLength: 1
            maxLength: 200
        quantity:
          default: 1
          description: The number of its pieces in one product. The times are multiplied by it.
          examples:
          - 4
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1000000
        demand:
          description: 'With a volume: the most pieces that can be sold for reuse per period. Without
            one: the pieces per period, which are needed where there is revenue.'
          examples:
          - 620
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        weight:
          description: The mass of one piece. It is needed where there is revenue by mass.
          examples:
          - 0.8
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        recyclable_fraction:
          default: 1
          description: The share of the mass that recycling recovers.
          examples:
          - 0.9
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1
        hazardous:
          type:
          - boolean
          - 'null'
          default: false
          description: The task shares a station with hazardous tasks only.
        required:
          type:
          - boolean
          - 'null'
          default: false
          description: The task must be done, even at a loss. If it splits a subassembly that is there,
            any task that splits it will do.
        divisible:
          type:
          - boolean
          - 'null'
          default: false
          description: The pieces may be spread over several stations, and each is decided by itself.
        note:
          description: It is printed on the station's sheet.
          examples:
          - Discharge it first.
          type:
          - string
          - 'null'
          maxLength: 1000
        demand_low:
          description: The demand is an estimate (a triangular fuzzy number), and this is the least that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        demand_high:
          description: The demand is an estimate (a triangular fuzzy number), and this is the most that
            it can be.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        splits:
          description: The subassembly that the task takes apart. Of the tasks that split the same one,
            at most one is done.
          type:
          - string
          - integer
          - 'null'
          minLength: 1
          maxLength: 200
        yields:
          type:
          - array
          - 'null'
          description: The subassemblies that are there once the task is done.
          items:
            type:
            - string
            - integer
            minLength: 1
            maxLength: 200
        side:
          default: either
          description: 'On a two-sided line: the side from which the task is done.'
          type:
          - string
          - 'null'
          enum:
          - left
          - right
          - either
          - null
        earliest_station:
          description: If the task is done, then at this station or a later one.
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1000000000000
        latest_station:
          description: If the task is done, then at this station or an earlier one.
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1000000000000
        setup:
          description: A label for the state that the task needs, such as the side that faces up. Changing
            it takes time.
          examples:
          - top
          type:
          - string
          - integer
          - 'null'
          minLength: 1
          maxLength: 200
        urgency:
          description: How much it matters that the task is done early. By default, 1 if it is hazardous
            and otherwise 0.
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        actions:
          description: At least one action.
          $ref: '#/components/schemas/Actions'
        products:
          type:
          - object
          - 'null'
          description: 'By id: the products that have the task, with what each replaces. By default, all.'
          additionalProperties:
            $ref: '#/components/schemas/Variant'
      required:
      - actions
      - id
      description: The removal of one part, or one way to split a subassembly. An id that is an integer
        is read as its text.
      additionalProperties: false
    Tool:
      type: object
      properties:
        id:
          description: Names the tool, as the actions do.
          examples:
          - screwdriver
          type:
          - string
          - integer
          minLength: 1
          maxLength: 200
        cost:
          default: 0
          description: The tool's cost per period, for each worker of each station that uses it.
          examples:
          - 120
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        time:
          default: 0
          description: The time that the tool takes in each cycle of such a station, however many steps
            use it.
          examples:
          - 3
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
      required:
      - id
      description: A tool. A station pays for it and spends its time once, however many of its steps use
        it.
      additionalProperties: false
    Product:
      type: object
      properties:
        id:
          description: Names the product, as the tasks do.
          examples:
          - tv21
          type:
          - string
          - integer
          minLength: 1
          maxLength: 200
        share:
          default: 1
          description: The product's share of the volume, against the others'. It must be above 0.
          examples:
          - 60
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
      required:
      - id
      description: One of several products that share the line.
      additionalProperties: false
    Units:
      type: object
      properties:
        time:
          description: The unit of the task times and the cycle time, such as s or min.
          examples:
          - s
          type:
          - string
          - 'null'
          maxLength: 20
        mass:
          description: The unit of the weights and the recycled mass, such as kg.
          examples:
          - kg
          type:
          - string
          - 'null'
          maxLength: 20
        currency:
          description: The currency of the prices and costs, such as EUR.
          examples:
          - EUR
          type:
          - string
          - 'null'
          maxLength: 20
        period:
          description: What the volume, the demand and the costs are counted over, such as month.
          examples:
          - month
          type:
          - string
          - 'null'
          maxLength: 20
      description: Labels that the outputs show beside the figures. Nothing is converted.
      additionalProperties: false
    Instance:
      type: object
      properties:
        volume:
          description: The products that arrive per period, all products together. A task then handles
            its quantity in each.
          examples:
          - 500
          type:
          - number
          - 'null'
          minimum: 1.0e-06
          maximum: 1000000000000
        working_time:
          description: How long the line works per period, in the unit of the task times. With the volume,
            it sets the cycle time.
          examples:
          - 576000
          type:
          - number
          - 'null'
          minimum: 1.0e-06
          maximum: 1000000000000
        cycle_time:
          description: No station's load exceeds it. It is needed unless there are goals, or a volume
            and a working time.
          examples:
          - 12
          type:
          - number
          - 'null'
          minimum: 1.0e-06
          maximum: 1000000000000
        station_cost:
          default: 0
          description: The cost of each station, per period and for each of its workers.
          examples:
          - 2500
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        transport_cost:
          default: 0
          description: The cost of each part left in and of each subassembly left whole, per period.
          examples:
          - 850
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        max_stations:
          description: The most stations there is room for.
          examples:
          - 8
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1000000000000
        max_workers:
          default: 1
          description: The most workers at one station. They take products in turn.
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 50
        changeover_time:
          default: 0
          description: The time between two steps of a station that have different setups, unless the
            pair has a time of its own.
          examples:
          - 5
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000000000
        confidence:
          default: 0.9
          description: 'Where times have a spread: how surely each station finishes in time, from 0.5
            to 1.'
          type:
          - number
          - 'null'
          minimum: 0.5
          maximum: 1
        layout:
          default: straight
          description: The line is straight; or u, where a station works on the way in and on the way
            out; or two_sided, where two stations work on the product at once; or parallel, where each
            product has a line and neighbours share stations.
          type:
          - string
          - 'null'
          enum:
          - straight
          - u
          - two_sided
          - parallel
          - null
        mix:
          default: each
          description: 'With several products: whether each must fit the cycle time, or the average one.'
          type:
          - string
          - 'null'
          enum:
          - each
          - average
          - null
        tasks:
          type: array
          minItems: 1
          maxItems: 10000
          description: One task for each part, in any order.
          items:
            $ref: '#/components/schemas/Task'
        keep_apart:
          type:
          - array
          - 'null'
          description: Pairs of tasks that must not share a station.
          items:
            type: array
            minItems: 2
            maxItems: 2
            items:
              type:
              - string
              - integer
              minLength: 1
              maxLength: 200
        keep_together:
          type:
          - array
          - 'null'
          description: Groups of tasks, such as those that need one fixed machine. Those that are done
            share a station.
          items:
            type: array
            minItems: 2
            items:
              type:
              - string
              - integer
              minLength: 1
              maxLength: 200
        tools:
          type:
          - array
          - 'null'
          description: The tools' costs and times. If it is given, it must list every tool.
          items:
            $ref: '#/components/schemas/Tool'
        products:
          type:
          - array
          - 'null'
          description: The products, if several share the line.
          items:
            $ref: '#/components/schemas/Product'
        changeovers:
          type:
          - object
          - 'null'
          description: The time from one `setup` to another. A pair that it lacks takes `changeover_time`
            if its labels differ.
          examples:
          - top:
              bottom: 20
          additionalProperties:
            type: object
            additionalProperties:
              type: number
              minimum: 0
              maximum: 1000000000000
        return_changeovers:
          type:
          - object
          - 'null'
          description: The time from a station's last `setup` back to its first. By default, as in `changeovers`.
          additionalProperties:
            type: object
            additionalProperties:
              type: number
              minimum: 0
              maximum: 1000000000000
        units:
          description: What the figures are measured in.
          anyOf:
          - $ref: '#/components/schemas/Units'
          - type: 'null'
      required:
      - tasks
      description: The products and the line. Volume, demand and the line's costs are per period.
      additionalProperties: false
    Goal:
      type: object
      properties:
        metric:
          description: Each metric may have one goal.
          examples:
          - profit
          type: string
          enum:
          - profit
          - recycled
          - cycle_time
          - stations
          - reused
          - operating_cost
          - moves
          - tools
          - workers
          - positions
          - exposure
        target:
          description: At least this `profit`, `recycled` or `reused`; at most this of the others. Without
            it, a `gp` goal asks for the best possible value.
          examples:
          - 8000
          type:
          - number
          - 'null'
          minimum: -10000000000000000
          maximum: 10000000000000000
        limit:
          description: '`fgp` only: the value, worse than the target, where membership falls to 0.'
          examples:
          - 2000
          type:
          - number
          - 'null'
          minimum: -10000000000000000
          maximum: 10000000000000000
        priority:
          description: 1 comes first; by default, its place in the list. Goals of equal priority are traded
            by weight.
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1000000000000
        weight:
          default: 1
          description: Among goals of equal priority, multiplies its shortfall divided by |target - limit|,
            or by |target| if it has no limit, or by 1 if that is 0.
          type:
          - number
          - 'null'
          minimum: 1.0e-06
          maximum: 1000000.0
      required:
      - metric
      description: A level to reach on one metric.
      additionalProperties: false
    NewValues:
      type: object
      properties:
        time:
          description: As in an action. Null removes it.
        revenue:
          description: As in an action. Null removes it.
        cost:
          description: As in an action. Null removes it.
        cost_per:
          description: As in an action. Null removes it.
        success_rate:
          description: As in an action. Null removes it.
        fallback:
          description: As in an action. Null removes it.
        tools:
          description: As in an action. Null removes it.
        time_std:
          description: As in an action. Null removes it.
        time_low:
          description: As in an action. Null removes it.
        time_high:
          description: As in an action. Null removes it.
        after_all:
          description: As in a task. Null removes it.
        after_any:
          description: As in a task. Null removes it.
        quantity:
          description: As in a task. Null removes it.
        demand:
          description: As in a task. Null removes it.
        weight:
          description: As in a task. Null removes it.
        recyclable_fraction:
          description: As in a task. Null removes it.
        hazardous:
          description: As in a task. Null removes it.
        required:
          description: As in a task. Null removes it.
        divisible:
          description: As in a task. Null removes it.
        demand_low:
          description: As in a task. Null removes it.
        demand_high:
          description: As in a task. Null removes it.
        side:
          description: As in a task. Null removes it.
        earliest_station:
          description: As in a task. Null removes it.
        latest_station:
          description: As in a task. Null removes it.
        setup:
          description: As in a task. Null removes it.
        urgency:
          description: As in a task. Null removes it.
      description: Values that replace those of the chosen tasks or actions, for every product.
      additionalProperties: false
    Factors:
      type: object
      properties:
        time:
          description: 1.1 is 10% more. A spread is scaled with its figure, and a rate stops at 1.
          examples:
          - 1.1
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000
        revenue:
          description: 1.1 is 10% more. A spread is scaled with its figure, and a rate stops at 1.
          examples:
          - 1.1
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000
        cost:
          description: 1.1 is 10% more. A spread is scaled with its figure, and a rate stops at 1.
          examples:
          - 1.1
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000
        success_rate:
          description: 1.1 is 10% more. A spread is scaled with its figure, and a rate stops at 1.
          examples:
          - 1.1
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000
        demand:
          description: 1.1 is 10% more. A spread is scaled with its figure, and a rate stops at 1.
          examples:
          - 1.1
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000
        weight:
          description: 1.1 is 10% more. A spread is scaled with its figure, and a rate stops at 1.
          examples:
          - 1.1
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1000000
      description: What the figures of the chosen tasks or actions are multiplied by, for every product.
      additionalProperties: false
    TaskChange:
      type: object
      properties:
        ids:
          type:
          - array
          - 'null'
          minItems: 1
          description: By default, all.
          items:
            type:
            - string
            - integer
            minLength: 1
            maxLength: 200
        action:
          description: Times and money change for this action alone. By default, for all.
          type:
          - string
          - integer
          - 'null'
          minLength: 1
          maxLength: 200
        set:
          description: New values.
          anyOf:
          - $ref: '#/components/schemas/NewValues'
          - type: 'null'
        scale:
          description: Factors.
          anyOf:
          - $ref: '#/components/schemas/Factors'
          - type: 'null'
      description: A change to some tasks. It needs `set` or `scale`, and `set` comes first.
      additionalProperties: false
    Variation:
      type: object
      properties:
        name:
          description: Unique among the variations.
          examples:
          - prices up 10%
          type: string
          maxLength: 200
        instance:
          type:
          - object
          - 'null'
          description: Fields that replace those of `instance`. Null removes one.
          examples:
          - cycle_time: 14
          additionalProperties: {}
        goals:
          type:
          - array
          - 'null'
          description: 'They replace the request''s goals. The model follows: `base` with none, `fgp`
            with limits, else `gp`.'
          items:
            type: object
            additionalProperties: {}
        tasks:
          type:
          - array
          - 'null'
          maxItems: 100
          description: Changes to chosen tasks, made in order.
          items:
            $ref: '#/components/schemas/TaskChange'
      required:
      - name
      description: The request, with some changes.
      additionalProperties: false
    PostedStep:
      type: object
      properties:
        id:
          description: The task's id. That of a divisible task stands for all of its pieces.
          examples:
          - cover
          type:
          - string
          - integer
          minLength: 1
          maxLength: 200
        action:
          description: The name of one of the task's actions.
          examples:
          - non_destructive
          type:
          - string
          - integer
          minLength: 1
          maxLength: 200
        leg:
          default: entry
          description: On a U-line.
          type:
          - string
          - 'null'
          enum:
          - entry
          - exit
          - null
        name:
          description: Ignored, so that a result can be posted as it is.
        kind:
          description: Ignored, so that a result can be posted as it is.
        time:
          description: Ignored, so that a result can be posted as it is.
        start:
          description: Ignored, so that a result can be posted as it is.
        revenue:
          description: Ignored, so that a result can be posted as it is.
        cost:
          description: Ignored, so that a result can be posted as it is.
        tools:
          description: Ignored, so that a result can be posted as it is.
        splits:
          description: Ignored, so that a result can be posted as it is.
        yields:
          description: Ignored, so that a result can be posted as it is.
        times:
          description: Ignored, so that a result can be posted as it is.
        line:
          description: Ignored, so that a result can be posted as it is.
        waiting_time:
          description: Ignored, so that a result can be posted as it is.
        note:
          description: Ignored, so that a result can be posted as it is.
        quantity:
          description: Ignored, so that a result can be posted as it is.
        piece_of:
          description: Ignored, so that a result can be posted as it is.
        pieces:
          description: Ignored, so that a result can be posted as it is.
        setup:
          description: Ignored, so that a result can be posted as it is.
        urgency:
          description: Ignored, so that a result can be posted as it is.
        changeover:
          description: Ignored, so that a result can be posted as it is.
      required:
      - action
      - id
      description: A task, with its action.
      additionalProperties: false
    PostedStation:
      type: object
      properties:
        tasks:
          type: array
          description: In working order.
          items:
            $ref: '#/components/schemas/PostedStep'
        number:
          description: Its place in the list counts, not this.
          type:
          - integer
          - 'null'
          minimum: 0
          maximum: 1000000000000
        workers:
          default: 1
          description: How many work there in parallel.
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 50
        position:
          description: 'On a two-sided line: its position, from 1.'
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1000000000000
        side:
          description: 'On a two-sided line: its side.'
          type:
          - string
          - 'null'
          enum:
          - left
          - right
          - null
        lines:
          description: Ignored, so that a result can be posted as it is.
        waiting_time:
          description: Ignored, so that a result can be posted as it is.
        changeover_time:
          description: Ignored, so that a result can be posted as it is.
        return_changeover:
          description: Ignored, so that a result can be posted as it is.
        load:
          description: Ignored, so that a result can be posted as it is.
        idle_time:
          description: Ignored, so that a result can be posted as it is.
        hazardous:
          description: Ignored, so that a result can be posted as it is.
        tools:
          description: Ignored, so that a result can be posted as it is.
        tool_time:
          description: Ignored, so that a result can be posted as it is.
        mean_work:
          description: Ignored, so that a result can be posted as it is.
        safety_time:
          description: Ignored, so that a result can be posted as it is.
        on_time_chance:
          description: Ignored, so that a result can be posted as it is.
        products:
          description: Ignored, so that a result can be posted as it is.
      required:
      - tasks
      description: One station. Its place in the list is its number.
      additionalProperties: false
    Options:
      type: object
      properties:
        time_limit:
          default: 60
          description: Seconds for the whole solve, with every goal and tie-break.
          type:
          - number
          - 'null'
          minimum: 0.001
          maximum: 14400
        engine:
          default: auto
          description: '`auto` uses everything the solver has; `cbc` solves the full model on CBC alone.'
          type:
          - string
          - 'null'
          enum:
          - auto
          - cbc
          - null
        tie_break:
          default: profit
          description: Decides between plans that are equally good.
          type:
          - string
          - 'null'
          enum:
          - profit
          - recycled
          - cycle_time
          - stations
          - reused
          - operating_cost
          - moves
          - tools
          - workers
          - positions
          - exposure
          - null
        threads:
          default: 1
          description: The most cores to use, up to the operator's cap.
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 64
        seed:
          default: 0
          description: Seeds the search's random choices.
          type:
          - integer
          - 'null'
          minimum: 0
          maximum: 4294967295
        gap:
          default: 0
          description: Stop once the plan is this close to the bound, as a fraction.
          examples:
          - 0.02
          type:
          - number
          - 'null'
          minimum: 0
          maximum: 1
        patience:
          description: Stop after this many seconds with no better plan.
          examples:
          - 5
          type:
          - number
          - 'null'
          minimum: 0.001
          maximum: 14400
      description: How to solve.
      additionalProperties: false
    Request:
      type: object
      properties:
        name:
          description: A label for the job.
          examples:
          - crt-line
          type:
          - string
          - 'null'
          maxLength: 1000
        model:
          description: '`base`: the most profit. `gp`: precise goals in order. `fgp`: fuzzy goals in order.'
          examples:
          - base
          type: string
          enum:
          - base
          - gp
          - fgp
        instance:
          description: The product and the line.
          $ref: '#/components/schemas/Instance'
        goals:
          type:
          - array
          - 'null'
          description: For `gp` and `fgp`, most important first.
          items:
            $ref: '#/components/schemas/Goal'
        analysis:
          default: plan
          description: '`plan`: the best line. `priority_orders`: the best line for every order of the
            goals. `frontier`: the non-dominated lines over the goals'' metrics. `what_if`: the best line
            for the request, and for each of its `variations`.'
          type:
          - string
          - 'null'
          enum:
          - plan
          - priority_orders
          - frontier
          - what_if
          - null
        variations:
          type:
          - array
          - 'null'
          description: 'For `what_if`: what to compare.'
          items:
            $ref: '#/components/schemas/Variation'
        current_plan:
          type:
          - array
          - object
          - 'null'
          description: 'Today''s line: the `stations` of a result, or the whole result.'
          items:
            $ref: '#/components/schemas/PostedStation'
          required:
          - stations
          properties:
            stations:
              type: array
              items:
                $ref: '#/components/schemas/PostedStation'
        options:
          description: How to solve.
          anyOf:
          - $ref: '#/components/schemas/Options'
          - type: 'null'
        callback_url:
          description: Gets a signed notification when the job ends. The operator must have allowed its
            host.
          type:
          - string
          - 'null'
          maxLength: 2000
        metadata:
          type:
          - object
          - 'null'
          description: Your own data, such as an order's number. It comes back on the job and in its callback.
          additionalProperties: {}
        import_notes:
          type:
          - array
          - 'null'
          maxItems: 100
          description: What an import assumed or passed over. They lead the result's `warnings`.
          items:
            type: string
            maxLength: 2000
      required:
      - instance
      - model
      description: A line to design. `null` in an optional field means absent.
      additionalProperties: false
    Progress:
      type: object
      properties:
        stage:
          type: string
          description: The stage, in words.
          examples:
          - 'goal 2: recycled'
        stage_number:
          type: integer
          description: Its place among the stages, from 1.
          examples:
          - 2
        stage_count:
          type: integer
          description: How many stages there are.
          examples:
          - 6
        elapsed_seconds:
          type: number
          description: Time spent so far.
          examples:
          - 1.5
      required:
      - elapsed_seconds
      - stage
      - stage_count
      - stage_number
      additionalProperties: true
      description: What the solver is working on, or last worked on.
    Metrics:
      type: object
      properties:
        profit:
          description: Revenue less the costs of tasks, parts left in, stations and tools.
          type: number
        recycled:
          description: Mass recovered from non-hazardous parts, per period.
          type: number
        cycle_time:
          description: The largest station load; 0 for the empty plan.
          type: number
        stations:
          description: The number of stations.
          type: integer
        reused:
          description: Pieces recovered for reuse, per period.
          type: number
        operating_cost:
          description: The costs of tasks, stations and tools.
          type: number
        moves:
          description: 'With a `current_plan`: tasks added, dropped, or given another place or action.'
          type: integer
        tools:
          description: The number of tools on the line. A tool counts once for each worker whose station
            uses it.
          type: integer
        workers:
          description: The number of workers, over all stations.
          type: integer
        positions:
          description: The line's length. Two stations of a two-sided line can share a position.
          type: integer
        exposure:
          description: 'How late hazards come out: each task''s urgency times the stations before it,
            summed.'
          type: number
      required:
      - cycle_time
      - profit
      - recycled
      - stations
      additionalProperties: true
      description: A figure for each metric.
    Changeover:
      type: object
      properties:
        time:
          description: It is 0 if only other products need time for it.
          examples:
          - 20
          type: number
        from:
          type:
          - string
          - 'null'
          description: The setup before it. Null if `time` is 0.
          examples:
          - top
        to:
          type:
          - string
          - 'null'
          description: The setup after it. Null if `time` is 0.
          examples:
          - bottom
        times:
          type:
          - object
          - 'null'
          description: 'With products that share one line: its time on each product that needs any.'
          additionalProperties:
            type: number
      required:
      - from
      - time
      - times
      - to
      additionalProperties: true
      description: A change of setup that takes time. With products, it is that of the one that sets the
        station's `load`.
    ProductLoad:
      type: object
      properties:
        id:
          type: string
          description: The product's id.
          examples:
          - tv21
        load:
          type: number
          description: 'With `mix: average`, it may exceed `pace`.'
          examples:
          - 9
        mean_work:
          type: number
          description: The time of the steps that it has, of their tools and of changeovers.
          examples:
          - 8
        changeover_time:
          type: number
          description: The changeovers between the steps that it has, with the return.
          examples:
          - 0
        waiting_time:
          type: number
          description: How long the station waits for the other side.
          examples:
          - 0
        safety_time:
          type: number
          description: What is held back for its uncertain times.
          examples:
          - 1
        on_time_chance:
          type: number
          description: How often the station finishes this product in time.
          examples:
          - 0.97
      required:
      - id
      - load
      - mean_work
      - on_time_chance
      - safety_time
      additionalProperties: true
      description: One product at one station. The fields mean what the station's own do.
    Pieces:
      type: object
      properties:
        handled:
          description: All that the step is done on.
          examples:
          - 2000
          type: number
        reused:
          description: Those that are sold for reuse.
          examples:
          - 1400
          type: number
        recycled:
          description: Those that go to recycling, hazardous or not.
          examples:
          - 600
          type: number
        disposed:
          description: Those that are disposed of.
          examples:
          - 0
          type: number
        unrecovered:
          description: Those that are unfit or unsold, where the action has no fallback.
          examples:
          - 0
          type: number
      required:
      - disposed
      - handled
      - recycled
      - reused
      - unrecovered
      additionalProperties: true
      description: A step's pieces per period, and where they go. Those that are only worked on are just
        handled.
    PlannedTask:
      type: object
      properties:
        id:
          type: string
          description: The task's id.
          examples:
          - cover
        name:
          type:
          - string
          - 'null'
          description: The task's name.
          examples:
          - Back cover
        note:
          type:
          - string
          - 'null'
          description: The task's note.
        action:
          type: string
          description: The action's name.
          examples:
          - non_destructive
        kind:
          description: For reuse, for recycling, for disposal, or work that removes nothing.
          type: string
          enum:
          - non_destructive
          - destructive
          - disposal
          - work
        time:
          description: For all its pieces, without safety time. With products, on the one that sets the
            station's `load`.
          examples:
          - 9
          type: number
        start:
          description: When it starts in the station's cycle, after its changeover and any tool that is
            new there.
          examples:
          - 0
          type: number
        revenue:
          description: What it earns per period.
          examples:
          - 11160
          type: number
        cost:
          description: What it costs per period.
          examples:
          - 2080
          type: number
        tools:
          type: array
          description: The tools that the action uses.
          examples:
          - - screwdriver
          items:
            type: string
        splits:
          type:
          - string
          - 'null'
          description: The subassembly that the task splits, if any.
        yields:
          type: array
          description: The subassemblies that it yields.
          items:
            type: string
        times:
          type:
          - object
          - 'null'
          description: 'With products: its time on each product that has it.'
          additionalProperties:
            type: number
        leg:
          description: 'On a U-line: the leg on which it is done.'
          type:
          - string
          - 'null'
          enum:
          - entry
          - exit
          - null
        line:
          type:
          - string
          - 'null'
          description: 'On parallel lines: the product on whose line it is done.'
        waiting_time:
          description: 'On a two-sided line: how long it waits for the other side before it starts.'
          examples:
          - 0
          type: number
        quantity:
          type: integer
          description: The pieces in one product that `time` is for.
          examples:
          - 1
        piece_of:
          type:
          - string
          - 'null'
          description: 'For one piece of a divisible task: that task''s id.'
        pieces:
          description: Its pieces per period.
          $ref: '#/components/schemas/Pieces'
        setup:
          type:
          - string
          - 'null'
          description: The task's setup, if it has one.
          examples:
          - top
        urgency:
          description: The task's urgency, or its default. A piece has its share of it.
          examples:
          - 0
          type: number
        changeover:
          description: The changeover just before it. Null if that takes no time.
          anyOf:
          - $ref: '#/components/schemas/Changeover'
          - type: 'null'
      required:
      - action
      - id
      - name
      - time
      additionalProperties: true
      description: A task, with the action chosen for it.
    Station:
      type: object
      properties:
        number:
          type: integer
          description: Its place in the line, from 1.
          examples:
          - 1
        position:
          type:
          - integer
          - 'null'
          description: 'On a two-sided line: its position, from 1.'
        side:
          description: 'On a two-sided line: its side.'
          type:
          - string
          - 'null'
          enum:
          - left
          - right
          - null
        lines:
          type:
          - array
          - 'null'
          description: 'On parallel lines: the one or two products that it works on.'
          items:
            type: string
        load:
          description: 'What it needs out of each cycle: `mean_work`, `waiting_time` and `safety_time`,
            divided by `workers`. With `mix: each`, for the product that loads it most.'
          examples:
          - 9
          type: number
        idle_time:
          description: '`pace` less `load`.'
          examples:
          - 4
          type: number
        hazardous:
          type: boolean
          description: Whether its tasks are hazardous.
        tools:
          type: array
          description: Its tools, in the order of first use.
          examples:
          - - screwdriver
          items:
            type: string
        tool_time:
          description: The sum of its tools' times.
          examples:
          - 0
          type: number
        changeover_time:
          description: The sum of its changeovers, with the return.
          examples:
          - 0
          type: number
        return_changeover:
          description: 'After its last step: the change back to its first setup. Null if that takes no
            time.'
          anyOf:
          - $ref: '#/components/schemas/Changeover'
          - type: 'null'
        workers:
          type: integer
          description: How many work there. They take whole products in turn.
          examples:
          - 1
        mean_work:
          description: The sum of its tasks' times, `tool_time` and `changeover_time`.
          examples:
          - 9
          type: number
        waiting_time:
          description: 'On a two-sided line: the sum of its tasks'' waiting times.'
          examples:
          - 0
          type: number
        safety_time:
          description: What is held back for uncertain times, at the request's `confidence`.
          examples:
          - 0
          type: number
        on_time_chance:
          type: number
          description: The share of products that it finishes within `pace` times `workers`. For fuzzy
            times, the credibility that it does.
          examples:
          - 0.97
        products:
          type:
          - array
          - 'null'
          description: 'With products: each one''s load.'
          items:
            $ref: '#/components/schemas/ProductLoad'
        tasks:
          type: array
          description: In working order. On a U-line, the entry leg comes first.
          items:
            $ref: '#/components/schemas/PlannedTask'
      required:
      - hazardous
      - idle_time
      - load
      - number
      - tasks
      additionalProperties: true
      description: One station of the line.
    Remedy:
      type: object
      properties:
        pointer:
          type: string
          description: The setting, as a JSON Pointer into the request.
          examples:
          - /instance/max_workers
        value:
          description: The number that it needs, or true.
          examples:
          - 2
      required:
      - pointer
      - value
      additionalProperties: true
      description: A setting under which a station would have the time. Whether that pays is for another
        solve to say.
    LeftIn:
      type: object
      properties:
        id:
          type: string
          description: The task's id.
          examples:
          - yoke
        name:
          type:
          - string
          - 'null'
          description: The task's name.
          examples:
          - Deflection yoke
        splits:
          type:
          - string
          - 'null'
          description: What it would split. Such a task is not a part left in.
        reason:
          description: '`other_route` if the chosen alternatives rule it out, `too_long` for the cycle
            time, `blocked` by a task that is not done, or else `not_chosen`.'
          type: string
          enum:
          - too_long
          - blocked
          - not_chosen
          - other_route
        detail:
          type: string
          description: The same, for people.
          examples:
          - It comes after 'tube', which stays in.
        blocked_by:
          type: array
          description: The parts in its way that stay in.
          examples:
          - - tube
          items:
            type: string
        worth:
          description: What its best action earns, less its cost, plus the transport it saves. Stations
            and tools do not count.
          examples:
          - 430
          type: number
        allowed_by:
          type: array
          description: 'With `too_long`: each would make it fit.'
          items:
            $ref: '#/components/schemas/Remedy'
      required:
      - blocked_by
      - detail
      - id
      - name
      - reason
      - worth
      additionalProperties: true
      description: What is known for certain about a task that is not done.
    BetterAction:
      type: object
      properties:
        id:
          type: string
          description: The task's id, as in the request.
          examples:
          - module
        name:
          type:
          - string
          - 'null'
          description: The task's name.
          examples:
          - Module
        tasks:
          type: array
          description: 'The steps that this is about: the task, or some of its pieces.'
          items:
            type: string
        action:
          type: string
          description: The action that was chosen.
          examples:
          - destructive
        better_action:
          type: string
          description: The action that earns most, less its cost.
          examples:
          - non_destructive
        gain:
          description: How much more that is per period. Stations and tools do not count.
          examples:
          - 252061
          type: number
        reason:
          description: '`too_long` for any station, `no_room` at its own, its `tools` cost more than the
            gain, or `none_at_the_station`, where a goal stands against it or a better line exists.'
          type: string
          enum:
          - too_long
          - no_room
          - tools
          - none_at_the_station
        detail:
          type: string
          description: The same, for people.
        allowed_by:
          type: array
          description: Each of these would make it fit.
          items:
            $ref: '#/components/schemas/Remedy'
      required:
      - action
      - allowed_by
      - better_action
      - detail
      - gain
      - id
      - name
      - reason
      - tasks
      additionalProperties: true
      description: A task that is done, but for which another action would bring more.
    GoalOutcome:
      type: object
      properties:
        metric:
          description: The goal's metric.
          type: string
          enum:
          - profit
          - recycled
          - cycle_time
          - stations
          - reused
          - operating_cost
          - moves
          - tools
          - workers
          - positions
          - exposure
        target:
          description: The goal's target. Null if it asked for the best possible value.
          examples:
          - 12
          type:
          - number
          - 'null'
        limit:
          description: '`fgp` only: the goal''s limit.'
          type: number
        priority:
          type: integer
          description: Where the goal has one.
        weight:
          description: Where the goal has one.
          type: number
        value:
          description: The plan's value.
          examples:
          - 13
          type: number
        shortfall:
          description: By how much the target is missed, in the metric's unit. Null with no target.
          examples:
          - 1
          type:
          - number
          - 'null'
        weighted_shortfall:
          description: 'With a priority or a weight: what it adds to its priority''s sum.'
          type: number
        membership:
          description: '`fgp` only: 1 at the target, 0 at the limit.'
          type: number
        achieved:
          type: boolean
          description: 'The target is met. With no target: the value is proven best.'
        proven:
          type: boolean
          description: 'In every result of a job: it is met, or no plan misses it by less without harming
            an earlier goal. Among goals of equal priority, that holds for their weighted sum.'
      required:
      - achieved
      - metric
      - shortfall
      - target
      - value
      additionalProperties: true
      description: How one goal fared.
    ProfitBreakdown:
      type: object
      properties:
        revenue:
          description: What the removed parts earn.
          examples:
          - 30302.9
          type: number
        task_cost:
          description: The cost of the chosen actions.
          examples:
          - 9400
          type: number
        transport_cost:
          description: The cost of the parts left in and the subassemblies left whole.
          examples:
          - 1700
          type: number
        station_cost:
          description: '`station_cost` for each worker.'
          examples:
          - 12500
          type: number
        tool_cost:
          description: The cost of the stations' tools.
          examples:
          - 0
          type: number
      required:
      - revenue
      - station_cost
      - task_cost
      - transport_cost
      additionalProperties: true
      description: The profit is the revenue less the costs.
    ProductOutcome:
      type: object
      properties:
        id:
          type: string
          description: The product's id.
          examples:
          - tv21
        share:
          description: Its share of the volume. The shares add up to 1.
          examples:
          - 0.6
          type: number
        revenue:
          description: What its removed parts earn.
          examples:
          - 18000
          type: number
        task_cost:
          description: The cost of the chosen actions on it.
          examples:
          - 5600
          type: number
        recycled:
          description: Its part of the metric.
          examples:
          - 900
          type: number
        reused:
          description: Its part of the metric.
          examples:
          - 1200
          type: number
        largest_load:
          type: number
          description: Over the stations.
          examples:
          - 12
        on_time_chance:
          type: number
          description: How often it passes every station in time.
          examples:
          - 0.82
      required:
      - id
      - largest_load
      - on_time_chance
      - recycled
      - reused
      - revenue
      - share
      - task_cost
      additionalProperties: true
      description: One product on the line. Stations, tools and parts left in are paid for by the whole
        line.
    Span:
      type: object
      properties:
        worst:
          description: With each demand at its worse end.
          examples:
          - 5200
          type: number
        best:
          description: With each demand at its better end.
          examples:
          - 7900
          type: number
      required:
      - best
      - worst
      additionalProperties: true
      description: What a metric can be, as the fuzzy demands vary.
    DemandSpans:
      type: object
      properties:
        profit:
          description: Revenue less the costs of tasks, parts left in, stations and tools.
          $ref: '#/components/schemas/Span'
        recycled:
          description: Mass recovered from non-hazardous parts, per period.
          $ref: '#/components/schemas/Span'
        reused:
          description: Pieces recovered for reuse, per period.
          $ref: '#/components/schemas/Span'
      required:
      - profit
      - recycled
      - reused
      additionalProperties: true
      description: The metrics that follow the demand.
    Placement:
      type: object
      properties:
        station:
          type: integer
          description: The station's number.
          examples:
          - 2
        action:
          type: string
          description: The action's name.
          examples:
          - destructive
        leg:
          description: On a U-line.
          type: string
          enum:
          - entry
          - exit
        position:
          type: integer
          description: On a two-sided line.
        side:
          description: On a two-sided line.
          type: string
          enum:
          - left
          - right
      required:
      - action
      - station
      additionalProperties: true
      description: Where and how a task is done.
    Change:
      type: object
      properties:
        id:
          type: string
          description: The task's id.
          examples:
          - board
        name:
          type:
          - string
          - 'null'
          description: The task's name.
          examples:
          - Main board
        change:
          description: '`other_action` is at the same place; `moved` may change both.'
          type: string
          enum:
          - added
          - dropped
          - moved
          - other_action
        before:
          description: Null if it stays in today.
          anyOf:
          - $ref: '#/components/schemas/Placement'
          - type: 'null'
        after:
          description: Null if it is now left in.
          anyOf:
          - $ref: '#/components/schemas/Placement'
          - type: 'null'
      required:
      - after
      - before
      - change
      - id
      - name
      additionalProperties: true
      description: One move.
    Rebalance:
      type: object
      properties:
        changes:
          type: array
          description: As many as `metrics.moves`.
          items:
            $ref: '#/components/schemas/Change'
        gains:
          description: By how much the line is better than today's; negative if worse.
          $ref: '#/components/schemas/Metrics'
        current_valid:
          type: boolean
          description: Whether today's line keeps the rules of this request.
        current_violations:
          type: array
          description: The rules that it breaks.
          items:
            type: string
        current_metrics:
          description: Its figures, at this request's times and prices.
          $ref: '#/components/schemas/Metrics'
      required:
      - changes
      - current_metrics
      - current_valid
      - current_violations
      - gains
      additionalProperties: true
      description: The line against `current_plan`.
    Requirement:
      type: object
      properties:
        pointer:
          type: string
          description: Where, as a JSON Pointer into the request.
          examples:
          - /instance/tasks/2/required
        detail:
          type: string
          description: What, for people.
          examples:
          - '''tube'' is required'
      required:
      - detail
      - pointer
      additionalProperties: true
      description: One thing that a request demands.
    Scenario:
      type: object
      properties:
        metrics:
          description: Null when there is no plan.
          anyOf:
          - $ref: '#/components/schemas/Metrics'
          - type: 'null'
        layout:
          description: The request's layout.
          type:
          - string
          - 'null'
          enum:
          - straight
          - u
          - two_sided
          - parallel
          - null
        stations:
          type:
          - array
          - 'null'
          description: In line order.
          items:
            $ref: '#/components/schemas/Station'
        not_removed:
          type:
          - array
          - 'null'
          description: Every task that is not done.
          examples:
          - - '7'
            - '8'
          items:
            type: string
        left_in:
          type:
          - array
          - 'null'
          description: The same tasks, with what is known of each.
          items:
            $ref: '#/components/schemas/LeftIn'
        better_actions:
          type:
          - array
          - 'null'
          description: Up to 20 tasks that another action would earn more on.
          items:
            $ref: '#/components/schemas/BetterAction'
        left_whole:
          type:
          - array
          - 'null'
          description: The subassemblies that some task could split, but none does.
          items:
            type: string
        goals:
          type: array
          description: As listed in the request, or in `order`.
          items:
            $ref: '#/components/schemas/GoalOutcome'
        profit_breakdown:
          description: The parts of the profit.
          anyOf:
          - $ref: '#/components/schemas/ProfitBreakdown'
          - type: 'null'
        profit_per_product:
          description: 'With a volume: the profit divided by it.'
          examples:
          - 14.2
          type:
          - number
          - 'null'
        volume:
          description: The request's volume, if any.
          examples:
          - 500
          type:
          - number
          - 'null'
        capacity:
          description: 'With a working time: the products per period that the line can take at its largest
            load.'
          examples:
          - 540
          type:
          - number
          - 'null'
        pace:
          description: The cycle time that is given or follows from the volume, or else the largest load.
          examples:
          - 13
          type:
          - number
          - 'null'
        idle_time:
          description: The sum of the stations' idle times.
          examples:
          - 17
          type:
          - number
          - 'null'
        waiting_time:
          description: The sum of the stations' waiting times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        changeover_time:
          description: The sum of the stations' changeover times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        line_efficiency:
          description: The loads as a share of the workers' time, at `pace`.
          examples:
          - 0.74
          type:
          - number
          - 'null'
        imbalance:
          description: The sum of the stations' squared idle times. Lower is more even.
          examples:
          - 75
          type:
          - number
          - 'null'
        on_time_chance:
          type:
          - number
          - 'null'
          description: The share of products that pass every station in time. For fuzzy times, the credibility
            of that.
          examples:
          - 0.82
        products:
          type:
          - array
          - 'null'
          description: Null unless the request lists products.
          items:
            $ref: '#/components/schemas/ProductOutcome'
        demand_spans:
          description: Null unless some demand is fuzzy.
          anyOf:
          - $ref: '#/components/schemas/DemandSpans'
          - type: 'null'
        units:
          description: The labels of the request's `instance.units`.
          anyOf:
          - $ref: '#/components/schemas/Units'
          - type: 'null'
        rebalance:
          description: Null without a `current_plan`.
          anyOf:
          - $ref: '#/components/schemas/Rebalance'
          - type: 'null'
        warnings:
          type: array
          description: The request's `import_notes`, then input that is probably a mistake, and what kept
            the solver from doing as it was asked.
          items:
            type: string
        status:
          description: '`optimal`: the profit, or every shortfall in order, is proven best. `feasible`:
            a valid plan without that proof. `infeasible`: proven that no plan exists. `unknown`: no plan
            and no proof.'
          type: string
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
        reason:
          type:
          - string
          - 'null'
          description: Why there is no plan.
        conflict:
          type:
          - array
          - 'null'
          description: 'When infeasible: requirements that are proven not to hold together.'
          items:
            $ref: '#/components/schemas/Requirement'
        proofs_withdrawn:
          type: boolean
          description: Only if a checked plan beat a bound, so that nothing is proven.
        efficient:
          type: boolean
          description: The tie-breaks are proven too.
        bound:
          description: '`base` only: a profit that no plan can exceed.'
          type:
          - number
          - 'null'
        gap:
          description: '`base` only: (bound - profit) / max(|bound|, |profit|).'
          type:
          - number
          - 'null'
        solve_seconds:
          type: number
          description: The time spent solving.
          examples:
          - 0.04
        order:
          type: array
          description: The goals' metrics, the most important first.
          items:
            type: string
            enum:
            - profit
            - recycled
            - cycle_time
            - stations
            - reused
            - operating_cost
            - moves
            - tools
            - workers
            - positions
            - exposure
        line_number:
          type:
          - integer
          - 'null'
          description: Scenarios with the same number have the same line.
          examples:
          - 1
      required:
      - bound
      - efficient
      - gap
      - goals
      - idle_time
      - line_efficiency
      - line_number
      - metrics
      - not_removed
      - order
      - pace
      - profit_breakdown
      - reason
      - solve_seconds
      - stations
      - status
      - warnings
      additionalProperties: true
      description: The result for one order of the goals.
    SharedLine:
      type: object
      properties:
        number:
          type: integer
          description: Their scenarios' `line_number`.
          examples:
          - 1
        orders:
          type: array
          description: Each scenario's `order`.
          items:
            type: array
            items:
              type: string
              enum:
              - profit
              - recycled
              - cycle_time
              - stations
              - reused
              - operating_cost
              - moves
              - tools
              - workers
              - positions
              - exposure
      required:
      - number
      - orders
      additionalProperties: true
      description: The orders that lead to one line.
    PlanResult:
      type: object
      properties:
        metrics:
          description: Null when there is no plan.
          anyOf:
          - $ref: '#/components/schemas/Metrics'
          - type: 'null'
        layout:
          description: The request's layout.
          type:
          - string
          - 'null'
          enum:
          - straight
          - u
          - two_sided
          - parallel
          - null
        stations:
          type:
          - array
          - 'null'
          description: In line order.
          items:
            $ref: '#/components/schemas/Station'
        not_removed:
          type:
          - array
          - 'null'
          description: Every task that is not done.
          examples:
          - - '7'
            - '8'
          items:
            type: string
        left_in:
          type:
          - array
          - 'null'
          description: The same tasks, with what is known of each.
          items:
            $ref: '#/components/schemas/LeftIn'
        better_actions:
          type:
          - array
          - 'null'
          description: Up to 20 tasks that another action would earn more on.
          items:
            $ref: '#/components/schemas/BetterAction'
        left_whole:
          type:
          - array
          - 'null'
          description: The subassemblies that some task could split, but none does.
          items:
            type: string
        goals:
          type: array
          description: As listed in the request, or in `order`.
          items:
            $ref: '#/components/schemas/GoalOutcome'
        profit_breakdown:
          description: The parts of the profit.
          anyOf:
          - $ref: '#/components/schemas/ProfitBreakdown'
          - type: 'null'
        profit_per_product:
          description: 'With a volume: the profit divided by it.'
          examples:
          - 14.2
          type:
          - number
          - 'null'
        volume:
          description: The request's volume, if any.
          examples:
          - 500
          type:
          - number
          - 'null'
        capacity:
          description: 'With a working time: the products per period that the line can take at its largest
            load.'
          examples:
          - 540
          type:
          - number
          - 'null'
        pace:
          description: The cycle time that is given or follows from the volume, or else the largest load.
          examples:
          - 13
          type:
          - number
          - 'null'
        idle_time:
          description: The sum of the stations' idle times.
          examples:
          - 17
          type:
          - number
          - 'null'
        waiting_time:
          description: The sum of the stations' waiting times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        changeover_time:
          description: The sum of the stations' changeover times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        line_efficiency:
          description: The loads as a share of the workers' time, at `pace`.
          examples:
          - 0.74
          type:
          - number
          - 'null'
        imbalance:
          description: The sum of the stations' squared idle times. Lower is more even.
          examples:
          - 75
          type:
          - number
          - 'null'
        on_time_chance:
          type:
          - number
          - 'null'
          description: The share of products that pass every station in time. For fuzzy times, the credibility
            of that.
          examples:
          - 0.82
        products:
          type:
          - array
          - 'null'
          description: Null unless the request lists products.
          items:
            $ref: '#/components/schemas/ProductOutcome'
        demand_spans:
          description: Null unless some demand is fuzzy.
          anyOf:
          - $ref: '#/components/schemas/DemandSpans'
          - type: 'null'
        units:
          description: The labels of the request's `instance.units`.
          anyOf:
          - $ref: '#/components/schemas/Units'
          - type: 'null'
        rebalance:
          description: Null without a `current_plan`.
          anyOf:
          - $ref: '#/components/schemas/Rebalance'
          - type: 'null'
        warnings:
          type: array
          description: The request's `import_notes`, then input that is probably a mistake, and what kept
            the solver from doing as it was asked.
          items:
            type: string
        status:
          description: '`optimal`: the profit, or every shortfall in order, is proven best. `feasible`:
            a valid plan without that proof. `infeasible`: proven that no plan exists. `unknown`: no plan
            and no proof.'
          type: string
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
        reason:
          type:
          - string
          - 'null'
          description: Why there is no plan.
        conflict:
          type:
          - array
          - 'null'
          description: 'When infeasible: requirements that are proven not to hold together.'
          items:
            $ref: '#/components/schemas/Requirement'
        proofs_withdrawn:
          type: boolean
          description: Only if a checked plan beat a bound, so that nothing is proven.
        efficient:
          type: boolean
          description: The tie-breaks are proven too.
        bound:
          description: '`base` only: a profit that no plan can exceed.'
          type:
          - number
          - 'null'
        gap:
          description: '`base` only: (bound - profit) / max(|bound|, |profit|).'
          type:
          - number
          - 'null'
        solve_seconds:
          type: number
          description: The time spent solving.
          examples:
          - 0.04
      required:
      - bound
      - efficient
      - gap
      - goals
      - idle_time
      - line_efficiency
      - metrics
      - not_removed
      - pace
      - profit_breakdown
      - reason
      - solve_seconds
      - stations
      - status
      - warnings
      additionalProperties: true
      description: A checked plan, and what is proven about it.
    Range:
      type: object
      properties:
        best:
          description: 'The best value: a target past it was not reached.'
          examples:
          - 17894.9
          type: number
        worst:
          description: 'The worst value: a candidate for a fuzzy goal''s limit.'
          examples:
          - -6800
          type: number
        best_proven:
          type: boolean
          description: No plan at all is better than `best`.
      required:
      - best
      - best_proven
      - worst
      additionalProperties: true
      description: The span of one metric over the frontier's plans.
    Differences:
      type: object
      properties:
        metrics:
          description: The variation's value, less that of the request as posted.
          $ref: '#/components/schemas/Metrics'
        changes:
          type: array
          description: The tasks that are done elsewhere, in another way, or in only one line.
          items:
            $ref: '#/components/schemas/Change'
      required:
      - changes
      - metrics
      additionalProperties: true
      description: A variation's line, against that of the request as posted.
    VariationResult:
      type: object
      properties:
        metrics:
          description: Null when there is no plan.
          anyOf:
          - $ref: '#/components/schemas/Metrics'
          - type: 'null'
        layout:
          description: The request's layout.
          type:
          - string
          - 'null'
          enum:
          - straight
          - u
          - two_sided
          - parallel
          - null
        stations:
          type:
          - array
          - 'null'
          description: In line order.
          items:
            $ref: '#/components/schemas/Station'
        not_removed:
          type:
          - array
          - 'null'
          description: Every task that is not done.
          examples:
          - - '7'
            - '8'
          items:
            type: string
        left_in:
          type:
          - array
          - 'null'
          description: The same tasks, with what is known of each.
          items:
            $ref: '#/components/schemas/LeftIn'
        better_actions:
          type:
          - array
          - 'null'
          description: Up to 20 tasks that another action would earn more on.
          items:
            $ref: '#/components/schemas/BetterAction'
        left_whole:
          type:
          - array
          - 'null'
          description: The subassemblies that some task could split, but none does.
          items:
            type: string
        goals:
          type: array
          description: As listed in the request, or in `order`.
          items:
            $ref: '#/components/schemas/GoalOutcome'
        profit_breakdown:
          description: The parts of the profit.
          anyOf:
          - $ref: '#/components/schemas/ProfitBreakdown'
          - type: 'null'
        profit_per_product:
          description: 'With a volume: the profit divided by it.'
          examples:
          - 14.2
          type:
          - number
          - 'null'
        volume:
          description: The request's volume, if any.
          examples:
          - 500
          type:
          - number
          - 'null'
        capacity:
          description: 'With a working time: the products per period that the line can take at its largest
            load.'
          examples:
          - 540
          type:
          - number
          - 'null'
        pace:
          description: The cycle time that is given or follows from the volume, or else the largest load.
          examples:
          - 13
          type:
          - number
          - 'null'
        idle_time:
          description: The sum of the stations' idle times.
          examples:
          - 17
          type:
          - number
          - 'null'
        waiting_time:
          description: The sum of the stations' waiting times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        changeover_time:
          description: The sum of the stations' changeover times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        line_efficiency:
          description: The loads as a share of the workers' time, at `pace`.
          examples:
          - 0.74
          type:
          - number
          - 'null'
        imbalance:
          description: The sum of the stations' squared idle times. Lower is more even.
          examples:
          - 75
          type:
          - number
          - 'null'
        on_time_chance:
          type:
          - number
          - 'null'
          description: The share of products that pass every station in time. For fuzzy times, the credibility
            of that.
          examples:
          - 0.82
        products:
          type:
          - array
          - 'null'
          description: Null unless the request lists products.
          items:
            $ref: '#/components/schemas/ProductOutcome'
        demand_spans:
          description: Null unless some demand is fuzzy.
          anyOf:
          - $ref: '#/components/schemas/DemandSpans'
          - type: 'null'
        units:
          description: The labels of the request's `instance.units`.
          anyOf:
          - $ref: '#/components/schemas/Units'
          - type: 'null'
        rebalance:
          description: Null without a `current_plan`.
          anyOf:
          - $ref: '#/components/schemas/Rebalance'
          - type: 'null'
        warnings:
          type: array
          description: The request's `import_notes`, then input that is probably a mistake, and what kept
            the solver from doing as it was asked.
          items:
            type: string
        status:
          description: '`optimal`: the profit, or every shortfall in order, is proven best. `feasible`:
            a valid plan without that proof. `infeasible`: proven that no plan exists. `unknown`: no plan
            and no proof.'
          type: string
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
        reason:
          type:
          - string
          - 'null'
          description: Why there is no plan.
        conflict:
          type:
          - array
          - 'null'
          description: 'When infeasible: requirements that are proven not to hold together.'
          items:
            $ref: '#/components/schemas/Requirement'
        proofs_withdrawn:
          type: boolean
          description: Only if a checked plan beat a bound, so that nothing is proven.
        efficient:
          type: boolean
          description: The tie-breaks are proven too.
        bound:
          description: '`base` only: a profit that no plan can exceed.'
          type:
          - number
          - 'null'
        gap:
          description: '`base` only: (bound - profit) / max(|bound|, |profit|).'
          type:
          - number
          - 'null'
        solve_seconds:
          type: number
          description: The time spent solving.
          examples:
          - 0.04
        name:
          type: string
          description: The variation's name.
          examples:
          - prices up 10%
        differences:
          description: Null unless both have a plan.
          anyOf:
          - $ref: '#/components/schemas/Differences'
          - type: 'null'
      required:
      - bound
      - differences
      - efficient
      - gap
      - goals
      - idle_time
      - line_efficiency
      - metrics
      - name
      - not_removed
      - pace
      - profit_breakdown
      - reason
      - solve_seconds
      - stations
      - status
      - warnings
      additionalProperties: true
      description: The result of one variation.
    Result:
      type: object
      properties:
        metrics:
          description: Null when there is no plan.
          anyOf:
          - $ref: '#/components/schemas/Metrics'
          - type: 'null'
        layout:
          description: The request's layout.
          type:
          - string
          - 'null'
          enum:
          - straight
          - u
          - two_sided
          - parallel
          - null
        stations:
          type:
          - array
          - 'null'
          description: In line order.
          items:
            $ref: '#/components/schemas/Station'
        not_removed:
          type:
          - array
          - 'null'
          description: Every task that is not done.
          examples:
          - - '7'
            - '8'
          items:
            type: string
        left_in:
          type:
          - array
          - 'null'
          description: The same tasks, with what is known of each.
          items:
            $ref: '#/components/schemas/LeftIn'
        better_actions:
          type:
          - array
          - 'null'
          description: Up to 20 tasks that another action would earn more on.
          items:
            $ref: '#/components/schemas/BetterAction'
        left_whole:
          type:
          - array
          - 'null'
          description: The subassemblies that some task could split, but none does.
          items:
            type: string
        goals:
          type: array
          description: As listed in the request, or in `order`.
          items:
            $ref: '#/components/schemas/GoalOutcome'
        profit_breakdown:
          description: The parts of the profit.
          anyOf:
          - $ref: '#/components/schemas/ProfitBreakdown'
          - type: 'null'
        profit_per_product:
          description: 'With a volume: the profit divided by it.'
          examples:
          - 14.2
          type:
          - number
          - 'null'
        volume:
          description: The request's volume, if any.
          examples:
          - 500
          type:
          - number
          - 'null'
        capacity:
          description: 'With a working time: the products per period that the line can take at its largest
            load.'
          examples:
          - 540
          type:
          - number
          - 'null'
        pace:
          description: The cycle time that is given or follows from the volume, or else the largest load.
          examples:
          - 13
          type:
          - number
          - 'null'
        idle_time:
          description: The sum of the stations' idle times.
          examples:
          - 17
          type:
          - number
          - 'null'
        waiting_time:
          description: The sum of the stations' waiting times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        changeover_time:
          description: The sum of the stations' changeover times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        line_efficiency:
          description: The loads as a share of the workers' time, at `pace`.
          examples:
          - 0.74
          type:
          - number
          - 'null'
        imbalance:
          description: The sum of the stations' squared idle times. Lower is more even.
          examples:
          - 75
          type:
          - number
          - 'null'
        on_time_chance:
          type:
          - number
          - 'null'
          description: The share of products that pass every station in time. For fuzzy times, the credibility
            of that.
          examples:
          - 0.82
        products:
          type:
          - array
          - 'null'
          description: Null unless the request lists products.
          items:
            $ref: '#/components/schemas/ProductOutcome'
        demand_spans:
          description: Null unless some demand is fuzzy.
          anyOf:
          - $ref: '#/components/schemas/DemandSpans'
          - type: 'null'
        units:
          description: The labels of the request's `instance.units`.
          anyOf:
          - $ref: '#/components/schemas/Units'
          - type: 'null'
        rebalance:
          description: Null without a `current_plan`.
          anyOf:
          - $ref: '#/components/schemas/Rebalance'
          - type: 'null'
        warnings:
          type: array
          description: The request's `import_notes`, then input that is probably a mistake, and what kept
            the solver from doing as it was asked.
          items:
            type: string
        status:
          description: '`optimal`: the profit, or every shortfall in order, is proven best. `feasible`:
            a valid plan without that proof. `infeasible`: proven that no plan exists. `unknown`: no plan
            and no proof.'
          type: string
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
        reason:
          type:
          - string
          - 'null'
          description: Why there is no plan.
        conflict:
          type:
          - array
          - 'null'
          description: 'When infeasible: requirements that are proven not to hold together.'
          items:
            $ref: '#/components/schemas/Requirement'
        proofs_withdrawn:
          type: boolean
          description: Only if a checked plan beat a bound, so that nothing is proven.
        efficient:
          type: boolean
          description: The tie-breaks are proven too.
        bound:
          description: '`base` only: a profit that no plan can exceed.'
          type:
          - number
          - 'null'
        gap:
          description: '`base` only: (bound - profit) / max(|bound|, |profit|).'
          type:
          - number
          - 'null'
        solve_seconds:
          type: number
          description: The time spent solving.
          examples:
          - 0.04
        scenarios:
          type: array
          description: '`priority_orders`: each order of the goals, the posted one first.'
          items:
            $ref: '#/components/schemas/Scenario'
        lines:
          type: array
          description: '`priority_orders`: the distinct lines.'
          items:
            $ref: '#/components/schemas/SharedLine'
        plans:
          type: array
          description: '`frontier`: plans that no other found plan beats on every metric, the best on
            the first goal first.'
          items:
            $ref: '#/components/schemas/PlanResult'
        complete:
          type: boolean
          description: '`frontier`: proven that `plans` holds every non-dominated point.'
        ranges:
          type: object
          description: '`frontier`: by metric.'
          additionalProperties:
            $ref: '#/components/schemas/Range'
        variations:
          type: array
          description: '`what_if`: each one''s result, in order.'
          items:
            $ref: '#/components/schemas/VariationResult'
        own_status:
          description: '`what_if`: the status of the request as posted, by itself.'
          type: string
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
      required:
      - bound
      - efficient
      - gap
      - goals
      - idle_time
      - line_efficiency
      - metrics
      - not_removed
      - pace
      - profit_breakdown
      - reason
      - solve_seconds
      - stations
      - status
      - warnings
      additionalProperties: true
      description: 'A checked plan, and what is proven about it.


        An analysis adds its own fields. The plan is then the one for the goals as they were posted, and
        the

        status is `optimal` once every scenario or variation is proven, or the frontier is complete.'
    JobError:
      type: object
      properties:
        code:
          type: string
          description: '`solver_crashed`, `out_of_memory`, `worker_lost`, `request_lost` or `job_lost`.'
          examples:
          - solver_crashed
        detail:
          type: string
          description: The cause, for people.
          examples:
          - The solver crashed (killed by SIGSEGV).
      required:
      - code
      - detail
      additionalProperties: true
      description: Why a job failed.
    AcceptedJob:
      type: object
      properties:
        id:
          type: string
          description: Opaque.
          examples:
          - 0b6f1c0e8d7a4f6c9d3e2a1b5c4d7e8f
        name:
          type:
          - string
          - 'null'
          description: The request's name.
          examples:
          - crt-line
        status:
          description: A job on an infeasible instance has `succeeded` too.
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        created_at:
          type: string
          format: date-time
          description: When it was accepted.
        started_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When a worker first took it.
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it ended.
        expires_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it will be removed; null until it has ended.
        attempts:
          type: integer
          description: How often it has been started, three at most.
          examples:
          - 1
        metadata:
          type:
          - object
          - 'null'
          description: The request's `metadata`.
          additionalProperties: {}
        result_status:
          description: The `status` of its result; null while it has none.
          type:
          - string
          - 'null'
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
          - null
        progress:
          description: Null until the job starts.
          anyOf:
          - $ref: '#/components/schemas/Progress'
          - type: 'null'
        result:
          description: While the job runs, the best plan so far.
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
        error:
          description: Null unless the job failed.
          anyOf:
          - $ref: '#/components/schemas/JobError'
          - type: 'null'
        warnings:
          type: array
          description: Only if a query parameter was ignored.
          items:
            type: string
      required:
      - attempts
      - created_at
      - error
      - expires_at
      - finished_at
      - id
      - name
      - progress
      - result
      - started_at
      - status
      additionalProperties: true
      description: A job, as its POST answers.
    Fault:
      type: object
      properties:
        pointer:
          type: string
          description: 'Where: a JSON Pointer into the body, or a query parameter''s name.'
          examples:
          - /instance/tasks/3/after_all/0
        code:
          type: string
          description: 'The kind of fault: `missing`, `unknown_field`, `wrong_type`, `out_of_range`, `unknown_value`,
            `invalid_value`, `duplicate`, `unknown_task`, `unknown_tool`, `unknown_product`, `precedence_loop`,
            `inconsistent`, `too_large`, `not_allowed`, `malformed`, `missing_column`, `unclear_column`,
            `ambiguous`, `unconvertible_unit`, `unreadable_cell`.'
          examples:
          - unknown_task
        detail:
          type: string
          description: What is wrong there.
          examples:
          - 'Unknown task ''lid'': no task has this id.'
        sheet:
          type: string
          description: 'In a workbook: the sheet''s name.'
          examples:
          - Tasks
        row:
          type: integer
          description: 'In a table: the row, as a spreadsheet numbers it.'
          examples:
          - 5
        column:
          type: string
          description: 'In a table: the column''s heading.'
          examples:
          - after_all
        cell:
          type: string
          description: 'In a table: the cell.'
          examples:
          - L5
        excerpt:
          type: object
          description: 'In a table: the row''s cells, by heading.'
          additionalProperties:
            type: string
      required:
      - code
      - detail
      - pointer
      additionalProperties: true
      description: One thing wrong with a request.
    Problem:
      type: object
      properties:
        type:
          type: string
          description: 'Always `about:blank`: `code` says what kind it is.'
          examples:
          - about:blank
        title:
          type: string
          description: The status in words.
          examples:
          - Unprocessable Entity
        status:
          type: integer
          description: The HTTP status.
          examples:
          - 422
        code:
          type: string
          description: 'The kind of error: `malformed_request`, `malformed_body`, `unauthorized`, `forbidden_origin`,
            `forbidden_host`, `not_found`, `job_not_found`, `request_lost`, `nothing_to_show`, `method_not_allowed`,
            `no_result`, `too_large`, `unsupported_media_type`, `invalid_request`, `idempotency_key_reused`,
            `queue_full`, `internal_error`, `picture_unavailable`, `store_unavailable`, `no_worker`, `busy`,
            `work_broken_off`, `newer_format`.'
          examples:
          - invalid_request
        detail:
          type: string
          description: The cause.
          examples:
          - The request has 1 fault.
        errors:
          type: array
          description: Every fault, with its place.
          items:
            $ref: '#/components/schemas/Fault'
      required:
      - code
      - detail
      - status
      - title
      - type
      additionalProperties: true
      description: An error, as in RFC 9457.
    ResultSummary:
      type: object
      properties:
        status:
          description: As in a result.
          type: string
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
        reason:
          type:
          - string
          - 'null'
          description: Why there is no plan.
        metrics:
          description: Null when there is no plan.
          anyOf:
          - $ref: '#/components/schemas/Metrics'
          - type: 'null'
        efficient:
          type: boolean
          description: The tie-breaks are proven too.
        bound:
          description: '`base` only: a profit that no plan can exceed.'
          type:
          - number
          - 'null'
        gap:
          description: '`base` only: the relative distance from the profit to the bound.'
          type:
          - number
          - 'null'
        solve_seconds:
          type: number
          description: The time spent solving.
          examples:
          - 0.04
        analysis:
          description: Unless it is `plan`, or an earlier release solved the job.
          type: string
          enum:
          - plan
          - priority_orders
          - frontier
          - what_if
      required:
      - bound
      - efficient
      - gap
      - metrics
      - reason
      - solve_seconds
      - status
      additionalProperties: true
      description: A result without its plans.
    ListedJob:
      type: object
      properties:
        id:
          type: string
          description: Opaque.
          examples:
          - 0b6f1c0e8d7a4f6c9d3e2a1b5c4d7e8f
        name:
          type:
          - string
          - 'null'
          description: The request's name.
          examples:
          - crt-line
        status:
          description: A job on an infeasible instance has `succeeded` too.
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        created_at:
          type: string
          format: date-time
          description: When it was accepted.
        started_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When a worker first took it.
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it ended.
        expires_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it will be removed; null until it has ended.
        attempts:
          type: integer
          description: How often it has been started, three at most.
          examples:
          - 1
        metadata:
          type:
          - object
          - 'null'
          description: The request's `metadata`.
          additionalProperties: {}
        result_status:
          description: The `status` of its result; null while it has none.
          type:
          - string
          - 'null'
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
          - null
        progress:
          description: Null until the job starts.
          anyOf:
          - $ref: '#/components/schemas/Progress'
          - type: 'null'
        result:
          description: The whole result, or with `view=summary` its figures alone.
          anyOf:
          - $ref: '#/components/schemas/Result'
          - $ref: '#/components/schemas/ResultSummary'
          - type: 'null'
        error:
          description: Null unless the job failed.
          anyOf:
          - $ref: '#/components/schemas/JobError'
          - type: 'null'
      required:
      - attempts
      - created_at
      - error
      - expires_at
      - finished_at
      - id
      - name
      - progress
      - result
      - started_at
      - status
      additionalProperties: true
      description: A job in a list.
    JobList:
      type: object
      properties:
        jobs:
          type: array
          description: Newest first.
          items:
            $ref: '#/components/schemas/ListedJob'
        next:
          type:
          - string
          - 'null'
          description: The `cursor` of the next page; null on the last.
          examples:
          - '1041'
      required:
      - jobs
      - next
      additionalProperties: true
      description: One page of jobs.
    Job:
      type: object
      properties:
        id:
          type: string
          description: Opaque.
          examples:
          - 0b6f1c0e8d7a4f6c9d3e2a1b5c4d7e8f
        name:
          type:
          - string
          - 'null'
          description: The request's name.
          examples:
          - crt-line
        status:
          description: A job on an infeasible instance has `succeeded` too.
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        created_at:
          type: string
          format: date-time
          description: When it was accepted.
        started_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When a worker first took it.
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it ended.
        expires_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it will be removed; null until it has ended.
        attempts:
          type: integer
          description: How often it has been started, three at most.
          examples:
          - 1
        metadata:
          type:
          - object
          - 'null'
          description: The request's `metadata`.
          additionalProperties: {}
        result_status:
          description: The `status` of its result; null while it has none.
          type:
          - string
          - 'null'
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
          - null
        progress:
          description: Null until the job starts.
          anyOf:
          - $ref: '#/components/schemas/Progress'
          - type: 'null'
        result:
          description: While the job runs, the best plan so far.
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
        error:
          description: Null unless the job failed.
          anyOf:
          - $ref: '#/components/schemas/JobError'
          - type: 'null'
      required:
      - attempts
      - created_at
      - error
      - expires_at
      - finished_at
      - id
      - name
      - progress
      - result
      - started_at
      - status
      additionalProperties: true
      description: A request's life in the service.
    FileColumn:
      type: object
      properties:
        key:
          type: string
          description: What names it in the parameter `column`.
          examples:
          - Kolom D
        letter:
          type: string
          description: As in a spreadsheet.
          examples:
          - D
        heading:
          type: string
          description: Empty if it has none.
          examples:
          - Kolom D
        field:
          type:
          - string
          - 'null'
          description: What it is read as; null if it is not read.
          examples:
          - after_all
        samples:
          type: array
          description: Its first cells.
          examples:
          - - lid
            - tray
          items:
            type: string
      required:
      - field
      - heading
      - key
      - letter
      - samples
      additionalProperties: true
      description: One column of a task table.
    FileColumns:
      type: object
      properties:
        sheet:
          type:
          - string
          - 'null'
          description: 'In a workbook: the sheet that is taken for the tasks.'
          examples:
          - Tasks
        columns:
          type: array
          description: From left to right, 100 at most.
          items:
            $ref: '#/components/schemas/FileColumn'
        other_sheets:
          type: array
          description: The names of the other sheets.
          items:
            type: string
        choices:
          type: array
          description: The fields that a column can be mapped to.
          items:
            type: string
      required:
      - choices
      - columns
      - other_sheets
      - sheet
      additionalProperties: true
      description: How a table's columns are understood.
    ImportedLine:
      type: object
      properties:
        stations:
          type: array
          description: In line order.
          items:
            $ref: '#/components/schemas/PostedStation'
      required:
      - stations
      additionalProperties: true
      description: The line in a plan's file.
    Proposal:
      type: object
      properties:
        name:
          description: A label for the job.
          examples:
          - crt-line
          type:
          - string
          - 'null'
          maxLength: 1000
        model:
          description: Has no effect.
          type:
          - string
          - 'null'
          enum:
          - base
          - gp
          - fgp
          - null
        instance:
          description: The product and the line.
          $ref: '#/components/schemas/Instance'
        goals:
          type:
          - array
          - 'null'
          description: For `gp` and `fgp`, most important first.
          items:
            $ref: '#/components/schemas/Goal'
        analysis:
          default: plan
          description: '`plan`: the best line. `priority_orders`: the best line for every order of the
            goals. `frontier`: the non-dominated lines over the goals'' metrics. `what_if`: the best line
            for the request, and for each of its `variations`.'
          type:
          - string
          - 'null'
          enum:
          - plan
          - priority_orders
          - frontier
          - what_if
          - null
        variations:
          type:
          - array
          - 'null'
          description: 'For `what_if`: what to compare.'
          items:
            $ref: '#/components/schemas/Variation'
        current_plan:
          type:
          - array
          - object
          - 'null'
          description: 'Today''s line: the `stations` of a result, or the whole result.'
          items:
            $ref: '#/components/schemas/PostedStation'
          required:
          - stations
          properties:
            stations:
              type: array
              items:
                $ref: '#/components/schemas/PostedStation'
        options:
          description: How to solve.
          anyOf:
          - $ref: '#/components/schemas/Options'
          - type: 'null'
        callback_url:
          description: Gets a signed notification when the job ends. The operator must have allowed its
            host.
          type:
          - string
          - 'null'
          maxLength: 2000
        metadata:
          type:
          - object
          - 'null'
          description: Your own data, such as an order's number. It comes back on the job and in its callback.
          additionalProperties: {}
        import_notes:
          type:
          - array
          - 'null'
          maxItems: 100
          description: What an import assumed or passed over. They lead the result's `warnings`.
          items:
            type: string
            maxLength: 2000
        stations:
          type:
          - array
          - object
          description: The line, as in a result.
          items:
            $ref: '#/components/schemas/PostedStation'
          required:
          - stations
          properties:
            stations:
              type: array
              items:
                $ref: '#/components/schemas/PostedStation'
      required:
      - instance
      - stations
      description: 'A line to check. A request with `stations` added will do: its other fields have no
        effect.'
      additionalProperties: false
    Evaluation:
      type: object
      properties:
        metrics:
          description: Null when there is no plan.
          anyOf:
          - $ref: '#/components/schemas/Metrics'
          - type: 'null'
        layout:
          description: The request's layout.
          type:
          - string
          - 'null'
          enum:
          - straight
          - u
          - two_sided
          - parallel
          - null
        stations:
          type:
          - array
          - 'null'
          description: In line order.
          items:
            $ref: '#/components/schemas/Station'
        not_removed:
          type:
          - array
          - 'null'
          description: Every task that is not done.
          examples:
          - - '7'
            - '8'
          items:
            type: string
        left_in:
          type:
          - array
          - 'null'
          description: The same tasks, with what is known of each.
          items:
            $ref: '#/components/schemas/LeftIn'
        better_actions:
          type:
          - array
          - 'null'
          description: Up to 20 tasks that another action would earn more on.
          items:
            $ref: '#/components/schemas/BetterAction'
        left_whole:
          type:
          - array
          - 'null'
          description: The subassemblies that some task could split, but none does.
          items:
            type: string
        goals:
          type: array
          description: As listed in the request, or in `order`.
          items:
            $ref: '#/components/schemas/GoalOutcome'
        profit_breakdown:
          description: The parts of the profit.
          anyOf:
          - $ref: '#/components/schemas/ProfitBreakdown'
          - type: 'null'
        profit_per_product:
          description: 'With a volume: the profit divided by it.'
          examples:
          - 14.2
          type:
          - number
          - 'null'
        volume:
          description: The request's volume, if any.
          examples:
          - 500
          type:
          - number
          - 'null'
        capacity:
          description: 'With a working time: the products per period that the line can take at its largest
            load.'
          examples:
          - 540
          type:
          - number
          - 'null'
        pace:
          description: The cycle time that is given or follows from the volume, or else the largest load.
          examples:
          - 13
          type:
          - number
          - 'null'
        idle_time:
          description: The sum of the stations' idle times.
          examples:
          - 17
          type:
          - number
          - 'null'
        waiting_time:
          description: The sum of the stations' waiting times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        changeover_time:
          description: The sum of the stations' changeover times. They are part of the loads.
          examples:
          - 0
          type:
          - number
          - 'null'
        line_efficiency:
          description: The loads as a share of the workers' time, at `pace`.
          examples:
          - 0.74
          type:
          - number
          - 'null'
        imbalance:
          description: The sum of the stations' squared idle times. Lower is more even.
          examples:
          - 75
          type:
          - number
          - 'null'
        on_time_chance:
          type:
          - number
          - 'null'
          description: The share of products that pass every station in time. For fuzzy times, the credibility
            of that.
          examples:
          - 0.82
        products:
          type:
          - array
          - 'null'
          description: Null unless the request lists products.
          items:
            $ref: '#/components/schemas/ProductOutcome'
        demand_spans:
          description: Null unless some demand is fuzzy.
          anyOf:
          - $ref: '#/components/schemas/DemandSpans'
          - type: 'null'
        units:
          description: The labels of the request's `instance.units`.
          anyOf:
          - $ref: '#/components/schemas/Units'
          - type: 'null'
        rebalance:
          description: Null without a `current_plan`.
          anyOf:
          - $ref: '#/components/schemas/Rebalance'
          - type: 'null'
        warnings:
          type: array
          description: The request's `import_notes`, then input that is probably a mistake, and what kept
            the solver from doing as it was asked.
          items:
            type: string
        valid:
          type: boolean
          description: It keeps every rule.
        violations:
          type: array
          description: Every rule that it breaks.
          examples:
          - - Task 'tube' must come after 'cover'.
          items:
            type: string
      required:
      - goals
      - idle_time
      - line_efficiency
      - metrics
      - not_removed
      - pace
      - profit_breakdown
      - stations
      - valid
      - violations
      - warnings
      additionalProperties: true
      description: A posted line, checked. Its figures count every step that exists, even if the line
        is not valid.
    Example:
      type: object
      properties:
        name:
          type: string
          description: Its name.
          examples:
          - paper-gp
        description:
          type: string
          description: What it shows, and where its figures come from.
        url:
          type: string
          description: Where its request is.
          examples:
          - /v1/examples/paper-gp
      required:
      - description
      - name
      - url
      additionalProperties: true
      description: Where to find one example.
    ExampleList:
      type: object
      properties:
        examples:
          type: array
          description: The simplest first.
          items:
            $ref: '#/components/schemas/Example'
      required:
      - examples
      additionalProperties: true
      description: Every example.
    Field:
      type: object
      properties:
        name:
          type: string
          description: Its name in JSON.
          examples:
          - revenue_per
        column:
          type: string
          description: Its heading in a table.
          examples:
          - paid_for
        owner:
          description: What it belongs to. `row`, `rule`, `today` and `other_form` are for tables.
          type: string
          enum:
          - task
          - action
          - line
          - units
          - tool
          - product
          - row
          - rule
          - today
          - other_form
        type:
          description: The type of its value.
          type: string
          enum:
          - id
          - ids
          - text
          - flag
          - choice
          - time
          - amount
          - share
          - count
        label:
          type: string
          description: What people call it.
          examples:
          - Price is per
        help:
          type: string
          description: What it means.
        dimension:
          description: What it is measured in.
          type:
          - string
          - 'null'
          enum:
          - time
          - mass
          - price
          - money_per_period
          - pieces_per_period
          - products_per_period
          - time_per_period
          - null
        choices:
          type:
          - array
          - 'null'
          description: The values that a choice can have.
          items:
            type: string
        default:
          description: Its value where it is left out.
        by_product:
          type: boolean
          description: Whether a product may have a value of its own.
        is_usual:
          type: boolean
          description: Whether an empty table shows its column.
      required:
      - by_product
      - choices
      - column
      - default
      - dimension
      - help
      - is_usual
      - label
      - name
      - owner
      - type
      additionalProperties: true
      description: One field of an instance, or one column of a task table.
    Metric:
      type: object
      properties:
        name:
          type: string
          description: Its name.
          examples:
          - profit
        help:
          type: string
          description: What it means.
        higher_is_better:
          readOnly: true
          type: boolean
          description: Which way a goal on it points.
      required:
      - help
      - higher_is_better
      - name
      additionalProperties: true
      description: A figure that a goal can name.
    FieldList:
      type: object
      properties:
        fields:
          type: array
          description: In the order of the columns.
          items:
            $ref: '#/components/schemas/Field'
        metrics:
          type: array
          description: The most used first.
          items:
            $ref: '#/components/schemas/Metric'
      required:
      - fields
      - metrics
      additionalProperties: true
      description: Every field and metric.
    Health:
      type: object
      properties:
        status:
          type: string
          description: Always `ok`.
          examples:
          - ok
        version:
          type: string
          description: The service's version.
          examples:
          - 1.3.0
      required:
      - status
      - version
      additionalProperties: true
      description: The process is up.
    Readiness:
      type: object
      properties:
        status:
          type: string
          description: Always `ok`.
          examples:
          - ok
        version:
          type: string
          description: The service's version.
          examples:
          - 1.3.0
        workers:
          type: integer
          description: How many workers are alive.
          examples:
          - 2
        warnings:
          type: array
          description: What about the store could lose accepted jobs.
          items:
            type: string
      required:
      - status
      - version
      - warnings
      - workers
      additionalProperties: true
      description: Jobs will be stored and solved.
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: Needed when the operator has set `DLBP_API_KEYS`. A caller sees only its own jobs.
