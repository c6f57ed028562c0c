format: jb-book
root: book/index
parts:
  - caption: Try it
    chapters:
      - file: book/laboratory
  - caption: The paper
    numbered: 1
    chapters:
      - file: book/01-introduction
      - file: book/02-network-structure
      - file: book/03-degree-based
      - file: book/04-class-based
      - file: book/05-communities
      - file: book/06-real-networks
      - file: book/07-conclusions
  - caption: Beyond the paper
    numbered: 1
    chapters:
      - file: book/08-your-own-network
      - file: book/09-variants
      - file: book/10-numerics
      - file: book/11-how-it-ends
      - file: book/12-sparse-networks
  - caption: Coursework
    chapters:
      - file: book/coursework/index
      - file: book/coursework/release/1-simulator/simulator
      - file: book/coursework/release/2-mean-field/mean-field
      - file: book/coursework/release/3-hubs-and-communities/hubs-and-communities
      - file: book/coursework/release/4-project/project
      - file: book/coursework/release/5-outcomes/outcomes
      - file: book/coursework/instructors
  - caption: Reference
    chapters:
      - file: book/figure-index
      - file: book/reference/notation
      - file: book/reference/api
      - file: book/reference/data
      - file: book/reference/files
      - file: book/reference/saved-results
      - file: book/reference/accuracy
      - file: book/reference/performance
      - file: book/reference/contributing
      - file: book/bibliography
