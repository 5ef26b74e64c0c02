cmake_minimum_required(VERSION 3.16)
project(gr-glrtcode LANGUAGES NONE)

# GNU Radio's bindings belong to one interpreter, which need not be the first python3 on PATH.
if(NOT PYTHON_EXECUTABLE)
  execute_process(COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/scripts/find-python
    OUTPUT_VARIABLE found OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "No Python imports GNU Radio. Install it, or set -DPYTHON_EXECUTABLE.")
  endif()
  set(PYTHON_EXECUTABLE ${found} CACHE FILEPATH "The Python that imports gnuradio")
endif()

execute_process(COMMAND ${PYTHON_EXECUTABLE} -c "import jsonschema, numba, numpy, scipy, yaml"
  RESULT_VARIABLE failed ERROR_QUIET)
if(failed)
  message(WARNING "${PYTHON_EXECUTABLE} lacks libraries that the module needs. On Debian: apt install "
    "python3-numba python3-scipy python3-yaml python3-jsonschema python3-matplotlib python3-tqdm")
endif()

# GNU Radio's own macros would pick site-packages under /usr, which Debian's Python does not read.
if(NOT GR_PYTHON_DIR)
  execute_process(COMMAND ${PYTHON_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/scripts/python_folder.py
    ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE GR_PYTHON_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
message(STATUS "Python: ${PYTHON_EXECUTABLE}; modules go to ${GR_PYTHON_DIR} under ${CMAKE_INSTALL_PREFIX}")

install(DIRECTORY python/glrtcode DESTINATION ${GR_PYTHON_DIR}/gnuradio PATTERN __pycache__ EXCLUDE)
install(DIRECTORY grc/ DESTINATION share/gnuradio/grc/blocks FILES_MATCHING PATTERN *.block.yml)
install(DIRECTORY examples/ DESTINATION share/gnuradio/examples/glrtcode PATTERN __pycache__ EXCLUDE)

file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/glrtcode
  "#!/bin/sh\nexec '${PYTHON_EXECUTABLE}' -m gnuradio.glrtcode \"$@\"\n")
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/glrtcode DESTINATION bin)
