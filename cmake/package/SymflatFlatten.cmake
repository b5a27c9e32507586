# Flattening as a step of a user's build. The symflat manual has the reference.

cmake_policy(VERSION 3.21...3.25)
include("${CMAKE_CURRENT_LIST_DIR}/SymflatSettings.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/SymflatSources.cmake")

# symflat_flatten(TARGET <target> SOURCE <file> [ENTRY <name>... | ALL] [WITH <file>...]
#                 [EXACT] [[BRANCH_FREE] [VERIFY] | BATCH [INTERLEAVED]]
#                 [SPECIALIZE <name>...] [NAME <new-name>] [OPTIONS <option>...]
#                 [DEPENDS <file>...] [OUTPUT_VARIABLE <variable>])
#
# Compiles the flattened form of <file> into <target>, in place of <file>. With
# NAME, a <file> that <target> lists is compiled too. With BATCH, <file> is left
# as it is, and <target> gains its SIMD kernels and the header <stem>_batch.h.
function(symflat_flatten)
  cmake_parse_arguments(PARSE_ARGV 0 arg "ALL;BATCH;BRANCH_FREE;EXACT;INTERLEAVED;VERIFY"
    "TARGET;SOURCE;NAME;OUTPUT_VARIABLE" "ENTRY;WITH;SPECIALIZE;OPTIONS;DEPENDS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "symflat_flatten: unknown argument '${arg_UNPARSED_ARGUMENTS}'")
  elseif(DEFINED arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "symflat_flatten: ${arg_KEYWORDS_MISSING_VALUES} needs a value")
  elseif(NOT DEFINED arg_TARGET OR NOT DEFINED arg_SOURCE)
    message(FATAL_ERROR "symflat_flatten: TARGET and SOURCE are required")
  elseif(arg_BATCH AND arg_VERIFY)
    message(FATAL_ERROR "symflat_flatten: VERIFY cannot check a BATCH kernel")
  elseif(arg_ALL AND (arg_BATCH OR arg_BRANCH_FREE OR DEFINED arg_ENTRY OR DEFINED arg_NAME))
    message(FATAL_ERROR "symflat_flatten: ALL cannot be used with BATCH, BRANCH_FREE, ENTRY or NAME")
  elseif(arg_BATCH AND arg_BRANCH_FREE)
    message(FATAL_ERROR "symflat_flatten: BRANCH_FREE rewrites the entry, which BATCH does not")
  elseif(arg_BATCH AND DEFINED arg_SPECIALIZE)
    message(FATAL_ERROR "symflat_flatten: SPECIALIZE rewrites the entry, which BATCH does not")
  elseif(arg_INTERLEAVED AND NOT arg_BATCH)
    message(FATAL_ERROR "symflat_flatten: INTERLEAVED needs BATCH")
  elseif(NOT TARGET "${arg_TARGET}")
    message(FATAL_ERROR "symflat_flatten: there is no target '${arg_TARGET}'")
  elseif(NOT CMAKE_GENERATOR MATCHES "Ninja|Makefiles")
    message(FATAL_ERROR "symflat_flatten: the generator '${CMAKE_GENERATOR}' does not tell "
      "how it compiles a file; use Ninja or Make")
  endif()
  get_property(type TARGET ${arg_TARGET} PROPERTY TYPE)
  if(type MATCHES "^(INTERFACE_LIBRARY|UTILITY)$")
    message(FATAL_ERROR "symflat_flatten: '${arg_TARGET}' compiles nothing; name each target "
      "that compiles ${arg_SOURCE}")
  endif()
  cmake_path(ABSOLUTE_PATH arg_SOURCE NORMALIZE OUTPUT_VARIABLE source)
  cmake_path(GET source FILENAME name)
  set(comment "Flattening ${name}")
  if(arg_BATCH)
    set(comment "Batching ${name}")
    cmake_path(GET source STEM LAST_ONLY stem)
    set(name "${stem}_batch.cpp")
  endif()

  # Each call has a folder to itself, so that no other file can hide a header.
  get_property(calls TARGET ${arg_TARGET} PROPERTY SYMFLAT_CALLS)
  list(LENGTH calls number)
  set_property(TARGET ${arg_TARGET} APPEND PROPERTY SYMFLAT_CALLS "${source}")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/symflat/${arg_TARGET}.${number}")
  _symflat_per_configuration(work "${folder}")
  set(output "${work}/${name}")

  list(TRANSFORM arg_ENTRY PREPEND "--entry=" OUTPUT_VARIABLE options)
  if(arg_ALL)
    list(APPEND options --all)
  endif()
  foreach(other IN LISTS arg_WITH)
    cmake_path(ABSOLUTE_PATH other NORMALIZE)
    list(APPEND options "--with=${other}")
    list(APPEND arg_DEPENDS "${other}")
  endforeach()
  foreach(variable IN LISTS arg_SPECIALIZE)
    list(APPEND options "--specialize=${variable}")
  endforeach()
  if(arg_EXACT)
    list(APPEND options --exact)
  endif()
  if(arg_BRANCH_FREE)
    list(APPEND options --branch-free)
  endif()
  if(arg_INTERLEAVED)
    list(APPEND options --interleaved)
  endif()
  if(arg_VERIFY)
    list(APPEND options --verify)
  endif()
  if(DEFINED arg_NAME)
    list(APPEND options "--name=${arg_NAME}")
  endif()
  set(command flatten)
  set(outputs "${output}")
  if(arg_BATCH)
    set(command batch)
    list(APPEND outputs "${work}/${stem}_batch.h")
    list(APPEND options "--header=${work}/${stem}_batch.h")
    _symflat_link_highway(${arg_TARGET})
    target_include_directories(${arg_TARGET} PUBLIC "$<BUILD_INTERFACE:${work}>")
  endif()

  set(companions ${options} ${arg_OPTIONS})
  list(FILTER companions INCLUDE REGEX "^--with=")
  list(TRANSFORM companions REPLACE "^--with=" "")
  add_custom_command(OUTPUT "${work}/compile_commands.json"
    COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${work}" "-DWITH=${companions}"
      -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/SymflatWriteDatabase.cmake"
    DEPENDS "${work}/settings.cmake"
    COMMENT "Looking up the flags for ${name}"
    VERBATIM)
  add_custom_command(OUTPUT ${outputs}
    COMMAND symflat::symflat ${command} "${source}" ${options} ${arg_OPTIONS}
      -p "${work}" -o "${output}" "--depfile=${output}.d"
    DEPENDS symflat::symflat "${source}" "${work}/compile_commands.json" ${arg_DEPENDS}
    DEPFILE "${output}.d"
    COMMENT "${comment}"
    VERBATIM)
  if(arg_BATCH OR DEFINED arg_NAME)
    set(replace FALSE)
    target_sources(${arg_TARGET} PRIVATE ${outputs})
  else()
    set(replace TRUE)
    set_property(TARGET ${arg_TARGET} APPEND PROPERTY SYMFLAT_REPLACED "${source}")
  endif()

  # A rule is known only to the targets of the folder that adds it.
  get_property(home TARGET ${arg_TARGET} PROPERTY SOURCE_DIR)
  if(NOT home STREQUAL CMAKE_CURRENT_SOURCE_DIR)
    add_custom_target(${arg_TARGET}-symflat-${number} DEPENDS "${output}")
    add_dependencies(${arg_TARGET} ${arg_TARGET}-symflat-${number})
  endif()

  # The target's settings are final only when the whole project has been read.
  list(APPEND options ${arg_OPTIONS})
  cmake_language(EVAL CODE "
    cmake_language(DEFER DIRECTORY [[${CMAKE_SOURCE_DIR}]] CALL _symflat_finish
      ${arg_TARGET} [[${source}]] [[${work}]] [[${name}]] ${command} ${replace}
      [==[${options}]==])")

  if(DEFINED arg_OUTPUT_VARIABLE)
    set(${arg_OUTPUT_VARIABLE} "${output}" PARENT_SCOPE)
  endif()
endfunction()

# Gives each configuration of a multi-configuration build its own folder.
function(_symflat_per_configuration result folder)
  get_property(several GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(several)
    string(APPEND folder "/$<CONFIG>")
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

function(_symflat_link_highway target)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT "CXX" IN_LIST languages)
    message(FATAL_ERROR "symflat_flatten: BATCH makes C++, so add CXX to project()")
  endif()
  if(NOT TARGET hwy::hwy AND NOT TARGET hwy)
    find_package(hwy CONFIG REQUIRED)
    set_property(TARGET hwy::hwy PROPERTY IMPORTED_GLOBAL TRUE)
  endif()
  # Built as a part of the project, Highway has no namespace.
  set(library "$<IF:$<TARGET_EXISTS:hwy>,hwy,hwy::hwy>")
  # target_link_libraries() would force one of its signatures on the project.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES "${library}")
  get_property(type TARGET ${target} PROPERTY TYPE)
  if(type MATCHES "^(STATIC|OBJECT)_LIBRARY$")
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES
      "$<LINK_ONLY:${library}>")
  endif()
  target_compile_features(${target} PRIVATE cxx_std_17)
endfunction()

function(_symflat_finish target source work name command replace options)
  set(output "${work}/${name}")
  if(replace)
    _symflat_replace_source(found ${target} "${source}" "${output}")
    if(NOT found)
      set_property(TARGET ${target} APPEND PROPERTY SOURCES "${output}")
    endif()
    # Each compiles the source with its own flags, so each needs its own result.
    _symflat_heirs(heirs ${target} "${source}")
    if(NOT options STREQUAL "")
      list(PREPEND options OPTIONS)
    endif()
    foreach(heir IN LISTS heirs)
      get_property(replaced TARGET ${heir} PROPERTY SYMFLAT_REPLACED)
      if(NOT source IN_LIST replaced)
        symflat_flatten(TARGET ${heir} SOURCE "${source}" ${options})
      endif()
    endforeach()
  endif()
  _symflat_write_settings(${target} "${source}" "${work}" ${replace})

  _symflat_plain_paths(paths "${output}")
  if(command STREQUAL "batch")
    # A kernel has none of the source's text, and includes itself by name.
    set_source_files_properties(${paths} TARGET_DIRECTORY ${target} PROPERTIES
      COMPILE_DEFINITIONS "HWY_TARGET_INCLUDE=\"${name}\""
      GENERATED TRUE SKIP_PRECOMPILE_HEADERS TRUE SKIP_UNITY_BUILD_INCLUSION TRUE)
    return()
  endif()
  _symflat_copy_properties(${target} "${source}" "${output}")
  cmake_path(GET source PARENT_PATH source_folder)
  set_property(SOURCE ${paths} TARGET_DIRECTORY ${target}
    APPEND PROPERTY COMPILE_OPTIONS "-iquote${source_folder}")
endfunction()
