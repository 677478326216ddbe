# Gives the targets polarsoft::polarsoft, which is the shared library, and polarsoft::static.
if(TARGET polarsoft::polarsoft)
  return()
endif()
get_filename_component(_polarsoft_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(polarsoft::polarsoft SHARED IMPORTED)
set_target_properties(polarsoft::polarsoft PROPERTIES
  IMPORTED_LOCATION "${_polarsoft_prefix}/lib/@SONAME@"
  INTERFACE_INCLUDE_DIRECTORIES "${_polarsoft_prefix}/include")
if(WIN32)
  set_target_properties(polarsoft::polarsoft PROPERTIES IMPORTED_IMPLIB "${_polarsoft_prefix}/lib/polarsoft.lib")
endif()

add_library(polarsoft::static STATIC IMPORTED)
set_target_properties(polarsoft::static PROPERTIES
  IMPORTED_LOCATION "${_polarsoft_prefix}/lib/@ARCHIVE@"
  INTERFACE_INCLUDE_DIRECTORIES "${_polarsoft_prefix}/include"
  INTERFACE_LINK_LIBRARIES "@SYSTEM_LIBRARIES@")

unset(_polarsoft_prefix)
